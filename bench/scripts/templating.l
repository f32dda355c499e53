# Fills a template with sections and escaped fields, for many pages of a shop.
(load 'control)

(setq page "<html><h1>{{title}}</h1>{{#sale}}<p class=\"sale\">{{percent}}% off at {{title}}</p>{{/sale}}
<table>{{#items}}<tr id=\"item-{{id}}\"><td>{{name}}</td><td>{{price}} {{currency}}</td>
<td>{{#tags}}<span>{{tag}}</span>{{/tags}}</td></tr>{{/items}}</table></html>")

# Returns the nodes up to the end of a section, and the text that is left.
(def parse (text nodes)
  (let ((open . (text:index "{{" text)))
    (if open
      (let ((rest . (drop (+ open 2) text))
            (tag . (take (text:index "}}" rest) rest))
            (after . (drop (+ (len tag) 2) rest))
            (nodes . (cons (list 'text (take open text)) nodes)))
        (match (car tag)
          (^/ . (cons (rev nodes) after))
          (^# . (let (((body . left) . (parse after NIL)))
                  (parse left (cons (list 'section (cdr tag) body) nodes))))
          (_ . (parse after (cons (list 'field tag) nodes)))))
      (list (rev (cons (list 'text text) nodes))))))

(def look-up (name contexts)
  (when contexts
    (let ((found . (get (car contexts) name)))
      (if found found (look-up name (cdr contexts))))))

(def escaped (x)
  (if (num? x)
    (ntoa x)
    (|> x (text:replace "&" "&amp;") (text:replace "<" "&lt;") (text:replace ">" "&gt;"))))

(def render (nodes contexts)
  (join (collect (((kind name body) . nodes))
          (match kind
            (text . name)
            (field . (escaped (look-up name contexts)))
            (section . (join (collect ((inner . (look-up name contexts))) (render body (cons inner contexts))) ""))))
        ""))

(def make-item (id)
  (table:of "id" id
            "name" (append (nth (% id 3) '("Nuts & bolts " "Pipe <steel> " "Washer ")) (ntoa id))
            "price" (fmt "%d.%02d" (% (* id 7) 90) (% (* id 13) 100))
            "tags" (collect ((i . (range 0 (% id 4)))) (table:of "tag" (append "tag" (ntoa (+ id i)))))))

(def make-shop (n)
  (table:of "title" (append "Smith & Sons " (ntoa n))
            "currency" "EUR"
            "sale" (when (= (% n 2) 0) (list (table:of "percent" (% n 40))))
            "items" (map make-item (range n (+ n 25)))))

(let ((nodes . (car (parse page NIL))) (size . 0))
  (for ((n . (range 0 1600)))
    (<- 'size (+ size (len (render nodes (list (make-shop n)))))))
  (prinl size))
