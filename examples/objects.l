#!/usr/bin/env mnml
# Objects made of closures. An object is a function from a message to a method,
# and its fields are the bindings that those methods captured.
#
#   mnml examples/objects.l

(def make-stack ()
  (let ((items . NIL)
        (push . (\ (item) (<- 'items (cons item items)) item))
        # <- returns the old value, so this is the car of the items before the change.
        (pop . (\ ()
                 (unless items (error "the stack is empty"))
                 (car (<- 'items (cdr items))))))
    (\ (message)
      (match message
        (push . push)
        (pop . pop)
        (size . (\ () (len items)))
        (_ . (error "a stack does not understand " message))))))

# Inheritance is delegation: change one message, and hand the others to the parent.
(def make-bounded-stack (limit)
  (let ((parent . (make-stack))
        (push . (\ (item)
                  (when (>= ((parent 'size)) limit) (error "the stack is full"))
                  ((parent 'push) item))))
    (\ (message)
      (if (= message 'push) push (parent message)))))

# Whatever understands the same messages will do.
(def drain (stack)
  (when (> ((stack 'size)) 0)
    (cons ((stack 'pop)) (drain stack))))

(def show (label value) (prinl (fmt "%-24s %v" label value)))

(setq plates (make-stack))
(setq tray (make-bounded-stack 2))
(iter (plates 'push) '(red green blue))
(iter (tray 'push) '(cup jug))

(show "pop a plate" ((plates 'pop)))
(show "plates left" ((plates 'size)))
(show "the field, in its frame" (assoc 'items (car (closure plates))))
(show "a third on the tray" (catch cdr ((tray 'push) 'pot)))
(show "an unknown message" (catch cdr (tray 'spin)))
(show "drain both" (map drain (list plates tray)))
(show "pop once more" (catch cdr ((plates 'pop))))
