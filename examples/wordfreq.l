#!/usr/bin/env mnml
# The ten most frequent words of standard input, which may be of any size.
#
#   mnml examples/wordfreq.l < examples/data/fable.txt

(load 'control)

(setq spellings (table))

# \pL is a letter of any alphabet, \pM an accent on one, and \x{FFFD} a byte that is not UTF-8.
(each-line
  (\ (line)
    (for ((word . (re:all "[\pL\pM\x{FFFD}]+" (lower line))))
      (put spellings word (+ 1 (get spellings word 0))))))

# One word has several spellings if its accents are typed apart, or its letters at full width.
(setq counts (table))
(for (((word . count) . spellings))
  (table:update counts (text:normalize 'nfkc word) 0 (+ count)))

(when (any? (re:find "\x{FFFD}") (keys counts))
  (out 2 (prinl "the text is not all UTF-8, so some words may be miscounted; convert it with iconv")))

(for (((word . count) . (take 10 (seq:sort-by (\ ((word . count)) (list (neg count) word)) counts))))
  (prinl (fmt "%7d %s" count word)))
