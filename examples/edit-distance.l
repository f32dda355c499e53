#!/usr/bin/env mnml
# How many characters must be inserted, deleted or replaced to turn one text into another.
#
#   mnml examples/edit-distance.l kitten sitting

(load 'control)

(def edit-distance (from to)
  # Position J of the row is the distance from what has been read of FROM to the first J characters of TO.
  (let ((row . (vec:of (range 0 (+ 1 (len to)))))
        (targets . (seq:numbered to)))
    (for (((i . a) . (seq:numbered from)))
      (let ((diagonal . i))
        (put row 0 (+ i 1))
        (for (((j . b) . targets))
          (let ((above . (get row (+ j 1))))
            (put row (+ j 1) (min (+ above 1) (+ (get row j) 1) (if (= a b) diagonal (+ diagonal 1))))
            (<- 'diagonal above)))))
    (last row)))

(setq options (args:options '(("from" text "The first text.") ("to" text "The second text."))))

# In the form nfc, an accented letter is one character however it was typed.
(prinl (edit-distance (text:normalize 'nfc (get options 'from)) (text:normalize 'nfc (get options 'to))))
