# Wires and gates made of closures that watch each other: a 16-bit adder.
(def make-wire ()
  (let ((signal . 0) (watchers . NIL))
    (\ (message argument)
      (match message
        (read . signal)
        (watch . (prog (<- 'watchers (cons argument watchers)) (argument)))
        (write . (when (<> signal argument)
                   (<- 'signal argument)
                   (iter (\ (watcher) (watcher)) watchers)))))))

(def gate (operation a b)
  (let ((output . (make-wire))
        (update . (\ () (output 'write (operation (a 'read NIL) (b 'read NIL))))))
    (a 'watch update)
    (b 'watch update)
    output))

(def differ (x y) (% (+ x y) 2))

(def adder (as bs carry)
  (if as
    (let ((half . (gate differ (car as) (car bs))))
      (cons (gate differ half carry)
            (adder (cdr as) (cdr bs) (gate max (gate * (car as) (car bs)) (gate * half carry)))))
    (list carry)))

(def write-number (wires n)
  (when wires
    ((car wires) 'write (% n 2))
    (write-number (cdr wires) (/ n 2))))

(let ((bus . (\ () (map (\ (_) (make-wire)) (range 0 16))))
      (as . (bus)) (bs . (bus)) (sum . (adder as bs (make-wire))) (check . 0))
  (iter (\ (i)
          (write-number as (* i 7919))
          (write-number bs (* i i))
          (<- 'check (% (+ check (foldr (\ (wire n) (+ (* n 2) (wire 'read NIL))) sum 0)) 1000003)))
        (range 0 14000))
  (prinl check))
