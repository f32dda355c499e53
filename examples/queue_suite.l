# A test suite for a small queue. Try the flags -l, -t fifo,empty and -h.
(load "@lib/test.l")

# A queue is a pair of lists: the front, and the back in reverse.
(def enqueue (x (front . back))
  "Returns the queue with X at its back."
  (cons front (cons x back)))

(def dequeue ((front . back))
  "Returns (X . QUEUE): the first element, and the queue of the others."
  (if front
    (cons (car front) (cons (cdr front) back))
    (if back
      (dequeue (list (rev back)))
      (error "the queue is empty"))))

(def queue-of (items) (foldl (\ (queue x) (enqueue x queue)) NIL items))

(def contents ((front . back)) (append front (rev back)))

(let ((three . (queue-of '(a b c))))
  (test:run "queue"
    ("fifo" . (assert:equal 'a (car (dequeue three))))
    ("interleaved" . (|> three dequeue cdr (enqueue 'd) contents (assert:equal '(b c d))))
    ("persistent" . (prog (dequeue three)
                          (enqueue 'd three)
                          (assert:equal '(a b c) (contents three))))
    ("empty" . (prog (assert:predicate nil? (contents NIL))
                     (assert:equal "the queue is empty" (catch cdr (dequeue NIL)))))
    ("long" . (assert:equal (range 0 10000) (contents (queue-of (range 0 10000)))))))
