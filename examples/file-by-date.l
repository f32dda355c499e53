#!/usr/bin/env mnml
# Files documents into folders such as 2024/03, by the date in their names or else of their last change.
#
#   mnml examples/file-by-date.l --dry-run ~/Downloads ~/Archive

(load 'control)

(setq args
  (args:options '("Moves the files of a folder into folders by year and month."
                  ("-n --dry-run" flag "Only shows what would be moved.")
                  ("from" text "The folder to tidy.")
                  ("to" text "Where the years go."))))

# Only a date that starts with its year counts, since 01-02-2024 can be read in two ways.
(def date-in (name)
  (let (((_ . parts) . (re:find "(?:^|\D)((?:19|20)\d\d)[-_. ]?(\d\d)[-_. ]?(\d\d)(?:\D|$)" name)))
    (when parts (catch (\ (_) NIL) (time:parse "%F" (join parts ^-))))))

(def file-away (name time)
  (let ((folder . (path:join (get args 'to) (time:format "%Y/%m" time)))
        (target . (path:join folder name)))
    (unless (get args 'dry-run)
      (fs:mkdir folder)
      (fs:move (path:join (get args 'from) name) target))
    (prinl name " -> " target)))

(setq status 0)
(for ((name . (dir (get args 'from))))
  (let ((about . (fs:stat (path:join (get args 'from) name))))
    (when (and (= (get about 'kind) 'file) (not (text:starts? "." name)))
      # A move never overwrites. That file stays, and the others are still filed.
      (catch (\ ((_ . problem)) (out 2 (prinl problem)) (setq status 1))
        (file-away name (<|> (date-in name) (get about 'modified)))))))
(quit status)
