#!/usr/bin/env mnml
# Summarises a web server's access log, in the common or the combined format.
#
#   mnml examples/access-log.l --by status --top 3 < examples/data/access.log

(load 'control)

(setq options
  (args:options '("Summarises the access log on standard input."
                  ("--by" (path host method status) "What to count by." path)
                  ("--top" integer "How many rows to show." 5)
                  ("--errors" flag "Counts only statuses from 400 up."))))

# A line is HOST IDENT USER [TIME] "METHOD PATH PROTOCOL" STATUS BYTES ...
(setq line-pattern
  (append "^\s*(\S+) \S+ \S+ \[[^]]+\] "
          "\"(\S*) ?([^ ?]*)(?:[^\"]|\\\\\")*\" "  # a quote in the request has a backslash before it
          "(\d{3}) (\d+|-)(?:[ \t][^\r]*)?$"))

(def parse-request (line)
  "Returns the fields of a line as a table, or NIL if it is no request."
  (let (((whole host method path status bytes) . (re:find line-pattern line)))
    (when whole
      (table:of 'host host 'method method 'path (<|> path "-") 'status (num status) 'bytes (<|> (num bytes) 0)))))

# Each key has a total, (REQUESTS . BYTES).
(setq totals (table))

(def add-totals ((requests . bytes) (more-requests . more-bytes))
  (cons (+ requests more-requests) (+ bytes more-bytes)))

(def tally (request)
  (unless (and (get options 'errors) (< (get request 'status) 400))
    (table:update totals (get request (get options 'by)) '(0 . 0) (add-totals (cons 1 (get request 'bytes))))))

(setq line-number 0)

(each-line
  (\ (line)
    (setq line-number (+ line-number 1))
    (let ((request . (parse-request line)))
      (ifs request (tally request)
           # Descriptor 2 is standard error.
           (trim line) (out 2 (prinl "line " line-number " is no request, and is left out"))))))

(def print-row ((key requests . bytes))
  (prinl (fmt "%8s %10s  %s" requests bytes key)))

(print-row (cons (get options 'by) '(requests . bytes)))
(|> totals (seq:sort-by (\ (row) (neg (cadr row)))) (take (get options 'top)) (iter print-row))
(print-row (cons "(all)" (foldl add-totals '(0 . 0) (table:values totals))))
