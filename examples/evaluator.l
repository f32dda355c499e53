#!/usr/bin/env mnml
# The core of the language, written in itself: lambdas, let, patterns, currying
# and tail calls. It leaves out <-, unevaluated arguments and later bindings.
#
#   mnml examples/evaluator.l
#
# A stack is a list of frames, innermost first. A frame is an alist.
# A function is the list (ARGS STACK . BODY). Under every stack lie the globals.

(load 'control)

# The binding, (NAME . VALUE), of each global.
(setq globals (table))

(def lookup (name stack)
  "Crawls the stack for the first binding of a name."
  (if stack
    (let ((binding . (find (\ ((key)) (= key name)) (car stack))))
      (if binding (cdr binding) (lookup name (cdr stack))))
    # What the program has not defined, such as + and cons, is borrowed from mnml.
    (if (get globals name) (cdr (get globals name)) (eval name NIL))))

(def define (name value)
  (put globals name (cons name value))
  value)

(def bind (pattern value frame)
  "Adds the names of a pattern to a frame, each with its part of the value."
  (cond pattern
    (sym? . (append (erase pattern frame) (list (cons pattern value))))
    (atm? . frame)
    (_ . (bind (cdr pattern) (cdr value) (bind (car pattern) (car value) frame)))))

(def push (frame stack) (if frame (cons frame stack) stack))

(def evaluate (form stack)
  (cond form
    (sym? . (lookup form stack))
    (atm? . form)
    ((\ ((head)) (or (num? head) (chr? head))) . form)
    (_ . (evaluate-list (car form) (cdr form) stack))))

(def evaluate-list (head operands stack)
  (let (((first . others) . operands))
    (match head
      (quote . operands)
      (if . (evaluate (if (evaluate first stack) (car others) (cadr others)) stack))
      (prog . (evaluate-body operands stack))
      (let . (evaluate-let first NIL others stack))
      # A lambda captures the stack, and def captures nothing.
      (\ . (cons first (cons stack others)))
      (def . (prog (define first (cons (car others) (cons NIL (cdr others)))) first))
      (setq . (define first (evaluate (car others) stack)))
      (closure . (if operands (cadr (evaluate first stack)) stack))
      (_ . (call (evaluate head stack) (map (\ (form) (evaluate form stack)) operands))))))

(def evaluate-body ((form . rest) stack)
  (if rest
    (prog (evaluate form stack) (evaluate-body rest stack))
    (evaluate form stack)))

(def evaluate-let (bindings frame body stack)
  (if bindings
    (let ((((pattern . form) . rest) . bindings))
      (evaluate-let rest (bind pattern (evaluate form (push frame stack)) frame) body stack))
    (evaluate-body body (push frame stack))))

(def call (function values)
  (if (atm? function)
    (apply function values)
    (let (((args captured . body) . function)
          (given . (len values))
          # The frame goes on the captured stack. The caller's is not even in sight.
          (stack . (push (bind (take given args) values NIL) captured)))
      (ifs (= given (len args)) (evaluate-body body stack)
           (< given (len args)) (cons (drop given args) (cons stack body))
           (error "too many arguments")))))

(def show (form)
  (prinl (fmt "%v\n  => %v" form (evaluate form NIL))))

(iter show
      '((let ((a . 1) ((b c) . (list 2 3))) (closure))
        (setq add-a (let ((a . 1)) (\ (x) (+ x a))))
        (let ((a . 100)) (add-a 10))
        (def add3 (x y z) (+ x y z))
        (closure ((add3 1) 2))
        (((add3 1) 2) 3)
        (def factorial (n) (if (= n 0) 1 (* n (factorial (- n 1)))))
        (factorial 25)))
