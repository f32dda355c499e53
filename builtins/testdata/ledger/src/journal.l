# Reads lines of the form: DAY FROM TO AMOUNT NOTE...

(load "record.l" "money.l" "../src/record.l"
      "@lib/filter.l" "@lib/join.l" "@lib/rev.l" "@lib/split.l" "@lib/trim.l"
      'io 'logic 'std)

(record 'entry day from to amount note)

(def journal:lines (acc)
  (let ((line . (readline)))
    (if (= line 'EOF) (rev acc) (journal:lines (cons (trim line) acc)))))

(def journal:remark? (line)
  (or (nil? line) (= (car line) ^;)))

(def journal:entry (line)
  (let (((day from to amount . note) . (split line ^ )))
    (make-entry (aton day) (sym from) (sym to) (money:read amount) (join note ^ ))))

(def journal:read (path)
  (|> (in path (journal:lines NIL))
      (filter 'journal:remark?)
      (map 'journal:entry)))
