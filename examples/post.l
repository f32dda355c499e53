#!/usr/bin/env mnml
# Posts a JSON file to a URL, and prints the reply.
#
#   mnml examples/post.l http://127.0.0.1:8080/orders examples/data/orders.json

(setq args
  (args:options '("Posts JSON, with the bearer token in API_TOKEN if there is one."
                  ("url" text "Where to send it.")
                  ("file" text "What to send." "/dev/stdin"))))

(setq headers (table))
(when (assoc "API_TOKEN" ENV)
  (put headers "Authorization" (append "Bearer " (assoc "API_TOKEN" ENV))))

# Parsing finds a broken file before the server does.
(setq data (json:parse (slurp (get args 'file))))
(setq reply (http:request "POST" (get args 'url) (table:of 'json data 'headers headers)))

(when (>= (get reply 'status) 300)
  (out 2 (prinl "the server answered " (get reply 'status) ": " (trim (get reply 'body))))
  (quit 1))
(prinl (trimr (get reply 'body)))
