# with: a frame made of data
#
# `with` pushes an association list as a frame, so its names are chosen while the program runs. It pushes a copy:
# `<-` changes the frame, and leaves `point` as it was.

(setq point '((x . 3) (y . 4)))

(let ((x . 0) (scale . 10))
  (with point
    (<- 'x (* x scale))
    (prinl (+ x y))))

(printl point)
