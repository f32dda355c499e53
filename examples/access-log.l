#!/usr/bin/env mnml
# Summarises a web server's access log, in the common or the combined format.
#
#   mnml examples/access-log.l --by status --top 3 < examples/data/access.log

(setq usage "usage: access-log.l [--by path|host|method|status] [--top N] [--errors] < LOG")

# Descriptor 2 is standard error.
(def warn (text) (out 2 (prinl text)))

(def fail (text)
  (warn text)
  (quit 2))

# The flags. Each function takes as many values as it has parameters.

(setq field "path")
(setq top 5)
(setq lowest-status 0)

(def choose-field (name)
  (unless (has '("path" "host" "method" "status") name)
    (fail (fmt "--by takes path, host, method or status, not %s" name)))
  (setq field name))

(def choose-top (count)
  (unless (re:find "^\d+$" count)
    (fail (fmt "--top takes a whole number, not %s" count)))
  (setq top (num count)))

(setq flags
  (list (cons "--by" choose-field)
        (cons "--top" choose-top)
        (cons "--errors" (\ () (setq lowest-status 400)))
        (cons "--help" (\ () (out NIL (prinl usage)) (quit 0)))))

# args:parse returns the flags it saw, or prints a complaint and returns NIL.
(when (and (cdr ARGV) (not (out 2 (args:parse flags))))
  (fail usage))

# The log. A line is HOST IDENT USER [TIME] "METHOD PATH PROTOCOL" STATUS BYTES ...

(setq line-pattern
  (append "^\s*(\S+) \S+ \S+ \[[^]]+\] "
          "\"(\S*) ?([^ ?]*)(?:[^\"]|\\\\\")*\" "   # a quote in the request has a backslash before it
          "(\d{3}) (\d+|-)(?:[ \t][^\r]*)?$"))

(def parse-request (line)
  "Returns the fields of a line as an alist, or NIL if it is no request."
  (let (((whole host method path status bytes) . (re:find line-pattern line)))
    (when whole
      (zip '("host" "method" "path" "status" "bytes")
           (list host method (<|> path "-") (num status) (<|> (num bytes) 0))))))

# Each key has a total, (REQUESTS . BYTES).
(setq totals (table))

(def add-totals ((requests . bytes) (more-requests . more-bytes))
  (cons (+ requests more-requests) (+ bytes more-bytes)))

(def tally (request)
  (when (>= (assoc "status" request) lowest-status)
    (let ((key . (assoc field request)))
      (put totals key (add-totals (get totals key '(0 . 0)) (cons 1 (assoc "bytes" request)))))))

(setq line-number 0)

(each-line
  (\ (line)
    (setq line-number (+ line-number 1))
    (let ((request . (parse-request line)))
      (if request
        (tally request)
        (when (trim line)
          (warn (fmt "line %d is no request, and is left out" line-number)))))))

# The report.

(def busier? ((_ requests) (_ other-requests)) (> requests other-requests))

(def print-row ((key requests . bytes))
  (prinl (fmt "%8s %10s  %s" requests bytes key)))

(print-row (cons field '(requests . bytes)))
(iter print-row (take top (sort busier? (pairs totals))))
(print-row (cons "(all)" (foldl add-totals '(0 . 0) (map cdr (pairs totals)))))
