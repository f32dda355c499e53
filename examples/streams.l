#!/usr/bin/env mnml
# Lazy streams without end, from a delay that is an ordinary function.
#
#   mnml examples/streams.l

# A symbol in place of the parameters receives the arguments unevaluated,
# and eval then evaluates on the stack of the caller.
(def delay forms
  "Returns a function that evaluates the form on its first call, and remembers the value."
  (let ((done . NIL) (value . NIL))
    (\ ()
      (unless done
        (<- 'value (eval (car forms)))
        (<- 'done T))
      value)))

(def force (promise) (promise))

# A stream is a pair of its first element and a promise of the rest.
(def head (stream) (car stream))
(def tail (stream) (force (cdr stream)))

(def count-from (n)
  (cons n (delay (count-from (+ n 1)))))

(def stream-map2 (f a b)
  (cons (f (head a) (head b)) (delay (stream-map2 f (tail a) (tail b)))))

(def stream-filter (keep? stream)
  (if (keep? (head stream))
    (cons (head stream) (delay (stream-filter keep? (tail stream))))
    (stream-filter keep? (tail stream))))

(def stream-take (n stream)
  (when (> n 0)
    (cons (head stream) (when (> n 1) (stream-take (- n 1) (tail stream))))))

(def stream-nth (n stream)
  (if (= n 0) (head stream) (stream-nth (- n 1) (tail stream))))

(def sieve (stream)
  (let ((prime . (head stream)))
    (cons prime (delay (sieve (stream-filter (\ (n) (<> 0 (% n prime))) (tail stream)))))))

# This stream is made of itself. Since promises remember, each number is added up once.
(setq fibonacci
  (cons 0 (delay (cons 1 (delay (stream-map2 + fibonacci (tail fibonacci)))))))

(printl 'squares (stream-take 8 (stream-map2 * (count-from 1) (count-from 1))))
(printl 'primes (stream-take 12 (sieve (count-from 2))))
(printl 'fibonacci (stream-take 10 fibonacci))
(printl 'fibonacci-200 (stream-nth 200 fibonacci))
