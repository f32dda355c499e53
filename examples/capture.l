#!/usr/bin/env mnml
# Runs a command, and shows the end of its standard error only if it fails.
#
#   mnml examples/capture.l -- ls README.md missing.txt

(load 'control)

(setq args
  (args:options '("Runs a command quietly, unless it fails."
                  ("-n --lines" integer "How much of its standard error to show." 5)
                  ("--timeout" number "Ends it after so many seconds." NIL)
                  ("command..." text "The program and its arguments."))))

(setq result (proc:run (get args 'command) (table:of 'timeout (get args 'timeout))))
(prin (get result 'out))

(unless (= 0 (get result 'status))
  (let ((lines . (text:lines (get result 'err))))
    (out 2
      (prinl (car (get args 'command)) " failed with status " (get result 'status))
      (for ((line . (drop (max 0 (- (len lines) (get args 'lines))) lines)))
        (prinl "  " line))))
  (quit (get result 'status)))
