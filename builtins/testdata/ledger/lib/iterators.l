# The program's own folds. The counter lets the suite see that these run, and not the built-in ones.

(load '(math +) '(std car cdr cons def if nil? setq \))

(setq own-loads (+ own-loads 1))

(def foldl (fn acc lst)
  "Left fold."
  (setq own-steps (+ own-steps 1))
  (if (nil? lst) acc (foldl fn (fn acc (car lst)) (cdr lst))))

(def foldr (fn lst acc)
  "Right fold."
  (if (nil? lst) acc (fn (car lst) (foldr fn (cdr lst) acc))))

(def map (each lst)
  "Apply EACH to the elements of LST."
  (foldr (\ (e acc) (cons (each e) acc)) lst NIL))
