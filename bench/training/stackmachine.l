# A stack machine: a vector of instructions, a vector as the stack, and variables in a table.
(load 'control)

(setq program
  (vec:of '((push . 0) (store . total) (push . 1) (store . n)
            (load . total) (load . n) (dup) (mul) (add) (push . 9973) (rem) (store . total)
            (load . n) (push . 1) (add) (dup) (store . n) (push . 150000) (less) (jump-if . 4) (halt))))

(def binary (stack f)
  (let ((b . (vec:pop stack)) (a . (vec:pop stack)))
    (vec:push stack (f a b))))

(def execute (code)
  (let ((stack . (vec:of NIL)) (variables . (table)) (at . 0))
    (while at
      (let (((operation . operand) . (get code at)))
        (<- 'at (+ at 1))
        (ifs (= operation 'push) (vec:push stack operand)
             (= operation 'load) (vec:push stack (get variables operand))
             (= operation 'store) (put variables operand (vec:pop stack))
             (= operation 'dup) (vec:push stack (get stack (- (len stack) 1)))
             (= operation 'add) (binary stack +)
             (= operation 'mul) (binary stack *)
             (= operation 'rem) (binary stack %)
             (= operation 'less) (binary stack <)
             (= operation 'jump-if) (when (vec:pop stack) (<- 'at operand))
             (<- 'at NIL))))
    (get variables 'total)))

(prinl (execute program))
