#!/usr/bin/env mnml
# A store of notes over HTTP. Handlers run one at a time, so they share a table with no locks.
#
#   mnml examples/http-server.l 8080
#   curl -X PUT -d 'buy milk' 127.0.0.1:8080/notes/today
#   curl 127.0.0.1:8080/notes/today
#   curl 127.0.0.1:8080/notes

(setq notes (table))

(def reply (status type body)
  (list status (list (cons "Content-Type" type)) body))

(def note (method name body)
  (match method
    ("GET" . (if (has (keys notes) name)  # an empty note is NIL, so get cannot tell
               (reply 200 "text/plain; charset=utf-8" (get notes name))
               'NOT_FOUND))
    ("PUT" . (prog (put notes name body)
                   '(204 NIL "")))
    ("DELETE" . (prog (del notes name)
                      '(204 NIL "")))
    (_ . '(405 (("Allow" . "GET, PUT, DELETE")) "Method Not Allowed\n"))))

(def handle (method path _ body)
  (prinl method " " path)
  (let ((parts . (split path ^/)))
    (match parts
      (NIL . "Try /notes and /notes/NAME.\n")
      (("notes") . (reply 200 "application/json" (json:text notes)))
      (("notes" _) . (note method (cadr parts) body))
      (_ . 'NOT_FOUND))))

(http/serve (num (<|> (cadr ARGV) "8080")) handle)
