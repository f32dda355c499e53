# A small Markdown converter: lines by their prefixes, and emphasis a character at a time.
(load 'control)

(def escaped (text)
  (text:replace "<" "&lt;" (text:replace "&" "&amp;" text)))

(def plain? (c) (not (or (= c ^*) (= c ^`) (= c ^_))))

(def span (text)
  (let ((taken . NIL))
    (while (and text (plain? (car text)))
      (<- 'taken (cons (car text) taken))
      (<- 'text (cdr text)))
    (cons (rev taken) text)))

(setq tags (table:of ^* "strong" ^` "code" ^_ "em"))

(def inline (text)
  (let ((parts . (vec:of NIL)) (open . NIL))
    (while text
      (let (((words . rest) . (span text)))
        (vec:push parts (escaped words))
        (when rest
          (vec:push parts (append (if open "</" "<") (get tags (car rest)) ">"))
          (<- 'open (not open)))
        (<- 'text (cdr rest))))
    (join parts "")))

(def block (line counts)
  (let ((kind . (ifs (text:starts? "# " line) "h1" (text:starts? "- " line) "li" "p"))
        (rest . (if (= kind "p") line (drop 2 line))))
    (table:update counts kind 0 (+ 1))
    (text:of "<" kind " id=\"" kind (get counts kind) "\">" (inline (trim rest)) "</" kind ">")))

(setq page (join (collect ((i . (range 0 60)))
                   (fmt "# Part %d\nSome *bold* words & `code < %d` in a line of _text_. \n- an item\n- a _second_ item" i (* i i)))
                 "\n"))

(let ((size . 0) (counts . (table)))
  (for ((_ . (range 0 300)))
    (<- 'size (+ size (len (join (collect ((line . (text:lines page))) (block line counts)) "\n")))))
  (prinl size " " (get counts "li")))
