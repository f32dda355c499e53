# DeltaBlue, of "Are We Fast Yet": an incremental solver of constraints, on a chain and on a projection.
# A strength is a number, and the lower is the stronger. Tables compare by content, so each thing has an id.
(load 'control)
(setq required 0) (setq preferred 2) (setq strong-default 3) (setq normal 4) (setq weakest 6)
(setq serial 0)

(def fresh () (setq serial (+ serial 1)))
(def same? (a b) (and a b (= (get a 'id) (get b 'id))))

(def make-variable (value)
  (table:of 'id (fresh) 'value value 'constraints (vec:of NIL) 'source NIL 'mark 0 'strength weakest 'stay T))

# A satisfied constraint has an output, and if it joins two variables, an input. Some have parameters too.
(def make-constraint (kind strength a b parameters execute)
  (let ((c . (table:of 'id (fresh) 'kind kind 'strength strength 'a a 'b b 'parameters parameters
                       'input NIL 'output NIL 'execute execute)))
    (for ((v . (variables-of c))) (vec:push (get v 'constraints) c))
    (add-incrementally c)
    c))

(def variables-of (c) (append (if (get c 'b) (list (get c 'a) (get c 'b)) (list (get c 'a))) (get c 'parameters)))
(def do-nothing (_) NIL)
(def copy-value (c) (put (get c 'output) 'value (get (get c 'input) 'value)))

(def scale-value (c)
  (let (((scale offset) . (get c 'parameters)) (x . (get (get c 'input) 'value)))
    (put (get c 'output) 'value
         (if (same? (get c 'input) (get c 'a))
           (+ (* x (get scale 'value)) (get offset 'value))
           (/ (- x (get offset 'value)) (get scale 'value))))))

(def stay (v strength) (make-constraint 'stay strength v NIL NIL do-nothing))
(def edit (v strength) (make-constraint 'edit strength v NIL NIL do-nothing))
(def equality (a b strength) (make-constraint 'equality strength a b NIL copy-value))
(def scaling (a scale offset b strength) (make-constraint 'scale strength a b (list scale offset) scale-value))

(def choose-method (c mark)
  (let ((a . (get c 'a)) (b . (get c 'b))
        (output . (ifs (not b) a
                       (= (get a 'mark) mark) b
                       (= (get b 'mark) mark) a
                       (> (get a 'strength) (get b 'strength)) a
                       b)))
    (if (and (<> (get output 'mark) mark) (< (get c 'strength) (get output 'strength)))
      (put (put c 'output output) 'input (if (same? output a) b a))
      (put (put c 'output NIL) 'input NIL))))

(def recalculate (c)
  (let ((input . (get c 'input)) (output . (get c 'output)))
    (put output 'strength (if input (max (get c 'strength) (get input 'strength)) (get c 'strength)))
    (put output 'stay (if input
                        (and (get input 'stay) (all? (\ (v) (get v 'stay)) (get c 'parameters)))
                        (= (get c 'kind) 'stay)))
    (when (get output 'stay) ((get c 'execute) c))))

(def add-consumers (v todo)
  (for ((c . (get v 'constraints)))
    (when (and (get c 'output) (not (same? c (get v 'source)))) (vec:push todo c))))

(def propagate (c mark)
  (let ((todo . (vec:of (list c))))
    (while (> (len todo) 0)
      (let ((d . (vec:pop todo)))
        (when (= (get (get d 'output) 'mark) mark) (error "a cycle"))
        (recalculate d)
        (add-consumers (get d 'output) todo)))))

(def satisfy (c mark)
  (choose-method c mark)
  (if (get c 'output)
    (let ((output . (get c 'output)) (overridden . (get output 'source)))
      (when (get c 'input) (put (get c 'input) 'mark mark))
      (for ((v . (get c 'parameters))) (put v 'mark mark))
      (when overridden (put overridden 'output NIL))
      (put output 'source c)
      (propagate c mark)
      (put output 'mark mark)
      overridden)
    (when (= (get c 'strength) required) (error "a required constraint cannot be met"))))

(def add-incrementally (c)
  (let ((mark . (fresh)))
    (while c (<- 'c (satisfy c mark)))))

(def release (output)
  (let ((unsatisfied . NIL) (todo . (vec:of (list output))))
    (put (put (put output 'source NIL) 'strength weakest) 'stay T)
    (while (> (len todo) 0)
      (let ((v . (vec:pop todo)))
        (for ((c . (get v 'constraints)))
          (ifs (not (get c 'output)) (<- 'unsatisfied (cons c unsatisfied))
               (not (same? c (get v 'source))) (prog (recalculate c) (vec:push todo (get c 'output)))))))
    (sort (\ (c d) (< (get c 'strength) (get d 'strength))) unsatisfied)))

(def destroy (c)
  (let ((output . (get c 'output)))
    (put c 'output NIL)
    (for ((v . (variables-of c)))
      (put v 'constraints (vec:of (filter (\ (d) (not (same? c d))) (get v 'constraints)))))
    (when output (iter add-incrementally (release output)))))

(def known? (v mark) (or (not v) (= (get v 'mark) mark) (get v 'stay) (not (get v 'source))))

(def make-plan (source)
  (let ((mark . (fresh)) (plan . (vec:of NIL)) (todo . (vec:of (when (get source 'output) (list source)))))
    (while (> (len todo) 0)
      (let ((c . (vec:pop todo)) (output . (get c 'output)))
        (when (and (<> (get output 'mark) mark) (known? (get c 'input) mark)
                   (all? (\ (v) (known? v mark)) (get c 'parameters)))
          (vec:push plan c)
          (put output 'mark mark)
          (add-consumers output todo))))
    plan))

(def execute (plan) (for ((c . plan)) ((get c 'execute) c)))

(def change (v value)
  (let ((editor . (edit v preferred)) (plan . (make-plan editor)))
    (for ((_ . (range 0 10))) (put v 'value value) (execute plan))
    (destroy editor)))

(def chain (n)
  (let ((chain . (vec:of (collect ((_ . (range 0 (+ n 1)))) (make-variable 0)))) (sum . 0))
    (for ((i . (range 0 n))) (equality (get chain i) (get chain (+ i 1)) required))
    (stay (get chain n) strong-default)
    (let ((editor . (edit (get chain 0) preferred)) (plan . (make-plan editor)))
      (for ((i . (range 0 100)))
        (put (get chain 0) 'value i)
        (execute plan)
        (<- 'sum (+ sum (get (get chain n) 'value))))
      (destroy editor))
    sum))

(def projection (n)
  (let ((scale . (make-variable 10)) (offset . (make-variable 1000))
        (links . (collect ((i . (range 1 (+ n 1))))
                   (let ((source . (make-variable i)) (target . (make-variable i)))
                     (stay source normal)
                     (scaling source scale offset target required)
                     (cons source target))))
        ((source . target) . (last links))
        (total . (\ () (foldl (\ (sum (_ . v)) (+ sum (get v 'value))) 0 links))))
    (list (prog (change source 17) (get target 'value))
          (prog (change target 1050) (get source 'value))
          (prog (change scale 5) (total))
          (prog (change offset 2000) (total)))))

(prinl (join (map ntoa (last (collect ((_ . (range 0 6))) (cons (chain 2000) (projection 2000))))) " "))
