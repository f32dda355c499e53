# Text a character at a time: a shift cipher, run-length coding, and wrapping into lines.
(def letter? (c) (and (>= c ^a) (<= c ^z)))

(def shift (by text)
  (map (\ (c) (if (letter? c) (chr (+ 97 (% (+ (- c ^a) by) 26))) c)) text))

(def run-lengths (text)
  (let ((coded . "") (count . 1))
    (while text
      (if (= (car text) (cadr text))
        (<- 'count (+ count 1))
        (prog (<- 'coded (append coded (if (> count 1) (ntoa count) "") (list (car text))))
              (<- 'count 1)))
      (<- 'text (cdr text)))
    coded))

(def wrap (width text)
  (let ((lines . NIL) (line . ""))
    (iter (\ (word)
            (if (> (+ (len line) (len word)) width)
              (prog (<- 'lines (cons line lines)) (<- 'line word))
              (<- 'line (if line (append line " " word) word))))
          (split text " "))
    (join (rev (cons line lines)) "\n")))

(setq letter (join (rep 12 "the committee will meet at noon, sooo bring 1000 balloons and a little coffee.") " "))
(prinl (foldl (\ (size by) (let ((secret . (shift by letter)))
                             (+ size (len (run-lengths secret)) (len (upper (wrap (+ 20 (% by 50)) secret))))))
              0 (range 0 700)))
