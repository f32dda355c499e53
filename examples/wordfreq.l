#!/usr/bin/env mnml
# The ten most frequent words of standard input, which may be of any size.
#
#   mnml examples/wordfreq.l < examples/data/fable.txt

(setq counts (table))

(def count-word (word)
  (put counts word (+ 1 (get counts word 0))))

# \pL is a letter of any alphabet, \pM an accent on one, and \x{FFFD} a byte that is not UTF-8.
(def words (line)
  (re:all "[\pL\pM\x{FFFD}]+" (lower line)))

(def more-frequent? ((word . count) (other . other-count))
  "Orders by count, and words of the same count alphabetically."
  (if (= count other-count)
    (strlt word other)
    (> count other-count)))

(each-line (\ (line) (iter count-word (words line))))

(when (any? (re:find "\x{FFFD}") (keys counts))
  (out 2 (prinl "the text is not all UTF-8, so some words may be miscounted; convert it with iconv")))

(iter (\ ((word . count)) (prinl (fmt "%7d %s" count word)))
      (take 10 (sort more-frequent? (pairs counts))))
