# An SVG drawing, put together with append, join, ntoa and fmt.
(def attribute ((name . value))
  (append " " name "=\"" (if (num? value) (ntoa value) value) "\""))

(def element (name attributes children)
  (append "<" name (join (map attribute attributes) "")
          (if children (append ">" (join children "\n") "</" name ">") "/>")))

(def dot (row column)
  (element "circle"
           (list (cons "cx" (* column 12)) (cons "cy" (* row 12)) (cons "r" (+ 1 (% (* row column) 5)))
                 (cons "fill" (fmt "#%02x%02x80" (% (* row 9) 256) (% (* column 7) 256))))
           NIL))

(def outline (row)
  (let ((path . "M0 0"))
    (iter (\ (x) (<- 'path (append path " L" (ntoa x) "," (ntoa (% (* x row) 90))))) (range 0 60))
    (element "path" (list (cons "d" path)) NIL)))

(def band (row)
  (element "g" (list (cons "id" (append "row" (ntoa row))))
           (cons (outline row) (map (dot row) (range 0 40)))))

(prinl (foldl (\ (size page) (+ size (len (element "svg" NIL (map band (range page (+ page 50))))))) 0 (range 0 50)))
