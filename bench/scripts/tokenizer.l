# Cuts the source of a small language into tokens, and counts them by kind.
(load 'control)

(setq keywords (table (map (\ (word) (cons word T)) '("let" "if" "else" "while" "return" "func"))))
(setq long-operators (table (map (\ (word) (cons word T)) '("<=" ">=" "==" "!=" "&&" "+="))))

(def digit? (c) (and (>= c ^0) (<= c ^9)))
(def letter? (c) (or (and (>= c ^a) (<= c ^z)) (and (>= c ^A) (<= c ^Z)) (= c ^_)))
(def in-name? (c) (or (letter? c) (digit? c)))
(def in-number? (c) (or (digit? c) (= c ^.)))

(def span (accepts? text length)
  (if (and text (accepts? (car text))) (span accepts? (cdr text) (+ length 1)) length))

(def tokenize (text)
  (let ((tokens . (vec:of NIL))
        (line . 1)
        (emit . (\ (kind word)
                  (vec:push tokens (table:of 'kind kind 'text word 'line line))
                  (<- 'text (drop (len word) text)))))
    (while text
      (let ((c . (car text)))
        (ifs (= c ^\n) (prog (<- 'line (+ line 1)) (<- 'text (cdr text)))
             (= c ^ ) (<- 'text (cdr text))
             (= c ^#) (<- 'text (drop (span (\ (c) (<> c ^\n)) text 0) text))
             (digit? c) (emit 'number (take (span in-number? text 0) text))
             (letter? c) (let ((word . (take (span in-name? text 0) text)))
                           (emit (if (get keywords word) 'keyword 'name) word))
             (= c ^") (emit 'string (take (span (\ (c) (<> c ^")) (cdr text) 2) text))
             (get long-operators (take 2 text)) (emit 'operator (take 2 text))
             (emit 'operator (take 1 text)))))
    tokens))

(def make-function (i)
  (fmt "# Step %d of the pipeline.
func step_%d(total, limit) {
  let rate = %d.25 * limit;
  while (total <= limit && rate != 0) { total += rate / 3; }
  if (total == %d) { return \"exactly there\"; } else { return total - 1; }
}
" i i (% i 97) (* i 31)))

(let ((source . (join (map make-function (range 0 500)) "")) (counts . (table)) (check . 0))
  (for ((_ . (range 0 10)) (token . (tokenize source)))
    (put counts (get token 'kind) (+ (get counts (get token 'kind) 0) 1))
    (<- 'check (% (+ check (* (get token 'line) (len (get token 'text)))) 1000003)))
  (prinl (join (collect ((kind . '(keyword name number string operator))) (ntoa (get counts kind))) " ") " " check))
