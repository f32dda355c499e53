#!/usr/bin/env mnml
# Sends each line back to the client that sent it, for many clients at once.
#
#   mnml examples/echo-server.l 7000      # then, elsewhere: nc 127.0.0.1 7000

(def echo (client)
  "Returns NIL when the client has left, which makes select close it."
  (catch (\ (_) NIL)  # one broken connection must not end the server
    (let ((line . (in client (readline))))
      (unless (= line 'EOF)
        (out client (prinl line))
        T))))

(def serve (server descriptors)
  (let ((on-read . (\ (fd)
                     (if (= fd server)
                       (car (accept server))  # a number joins the descriptors
                       (echo fd))))
        (on-error . (\ (_) NIL))
        ((still-open _) . (select descriptors on-read on-error)))
    (serve server still-open)))

(let ((port . (num (<|> (cadr ARGV) "7000")))
      (server . (listen port)))
  (prinl "listening on port " port)
  (serve server (list server)))
