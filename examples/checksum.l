#!/usr/bin/env mnml
# Prints the checksums of files as sha256sum does, or checks files against such a list.
#
#   mnml examples/checksum.l examples/data/fable.txt > sums.txt
#   mnml examples/checksum.l --check sums.txt

(load 'control)

(setq args
  (args:options '("Prints or checks the checksums of files."
                  ("-a --algorithm" (sha256 sha512 sha1 md5 crc32) "Which checksum." sha256)
                  ("-c --check" flag "Reads FILES as lists of checksums, and checks them.")
                  ("files..." text "The files, of any size."))))

(setq checksum (hash:file (get args 'algorithm)))

(def verdict (line)
  "Returns what a line of a list is about, and whether that holds."
  (let (((_ sum path) . (re:find "^([[:xdigit:]]+)\s+\*?(.+)" line)))
    (ifs (nil? sum) (cons line "NOT A CHECKSUM")
         (not (exists? path)) (cons path "MISSING")
         (= (lower sum) (checksum path)) (cons path "OK")
         (cons path "FAILED"))))

(def filled-lines (path)
  (map trim (re:all "\S[^\r\n]*" (slurp path))))

(def check (lists)
  (let ((verdicts . (map verdict (seq:flat-map filled-lines lists))))
    (for (((subject . outcome) . verdicts))
      (prinl subject ": " outcome))
    (unless verdicts
      (error "the list has no checksums"))
    (quit (if (all? (\ (v) (= (cdr v) "OK")) verdicts) 0 1))))

(if (get args 'check)
  (check (get args 'files))
  (for ((path . (get args 'files)))
    (prinl (checksum path) "  " path)))
