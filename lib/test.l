# Test suites. The assertions are written in Go, where the position of a call is known.

(def test:run (suite . tests)
  "Runs each (NAME . EXPR) of TESTS and prints a line for it. A test passes if it returns T with no failed assertion and no error. Returns T, or raises a user error after the last test. The script's flags: -l lists the tests, -t a,b runs those named, -h shows help."
  (iter test:check-entry tests)
  (let (((action . names) . (test:options (cdr ARGV) 'run NIL)))
    (match action
      (help . (test:help suite))
      (list . (prog (iter (\ (test) (prinl (car test))) tests) T))
      (run . (test:run-all suite (test:select suite names tests) (\ (form) (eval form)))))))

(def test:slabdelta ()
  "Returns the number of cells that have leaked, which with a garbage collector is 0."
  (let (((allocated . freed) . (slabinfo)))
    (- allocated freed)))

(def test:check-entry (test)
  (when (or (atm? test) (nil? (car test)) (not (str? (car test))))
    (lib:expected 'test:run "(\"name\" . EXPR)" test)))

# Words that are no flags are left to the script.
(def test:options (words action names)
  (let (((word . rest) . words))
    (if (nil? words)
      (cons action names)
      (match word
        ("-h" . '(help))
        ("-l" . (test:options rest 'list names))
        ("-t" . (if (split (car rest) ^,)
                  (test:options (cdr rest) action (append (split (car rest) ^,) names))
                  (error "-t needs the names of tests; -h shows help")))
        ((^- _ . _) . (error "unknown flag " word "; -h shows help"))
        (_ . (test:options rest action names))))))

(def test:help (suite)
  (prinl suite)
  (prinl "usage: " (car ARGV) " [-h] [-l] [-t NAME,...]")
  (prinl "  -h           show this help")
  (prinl "  -l           list the tests")
  (prinl "  -t NAME,...  run only these tests")
  T)

(def test:select (suite names tests)
  (if names
    (let ((known . (map car tests)))
      (iter (\ (name) (unless (has known name) (lib:warn suite ": no test is named " name))) names)
      (foldr (\ (test chosen) (if (has names (car test)) (cons test chosen) chosen)) tests NIL))
    tests))

(def test:run-all (suite tests evaluate)
  (let ((failed . (foldl (\ (count test) (if (test:run-one test evaluate) count (+ count 1))) 0 tests)))
    (if (= failed 0)
      T
      (unless (test:quiet?)
        (error suite ": " failed " of " (len tests) (if (cdr tests) " tests" " test") " failed")))))

(def test:run-one ((name . form) evaluate)
  (let ((passed . (test:passes? name (\ () (evaluate form)))))
    (if passed (prinl "✓ " name ": passed") (prinl "! " name ": failed"))
    passed))
