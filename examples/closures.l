# Closures at work. A function is a list, (ARGS CLOSURE . BODY), and its CLOSURE
# is a stack of association lists: the frames it captured, innermost first.

(def heading (text) (prinl "\n" text))

(def show (label value)
  (prin (fmt "  %-23s" label))
  (printl value))

(prinl "A closure is shielded from its caller")
# fn0 finds a on the stack it captured, whatever its caller has bound.
(setq fn0 (let ((a . 1)) (\ (x) (+ x a))))
(show "(fn0 10)" (fn0 10))
(show "with a bound to 100" (let ((a . 100)) (fn0 10)))
(show "fn0 itself" fn0)

(heading "Adders: each call pushes a frame of its own")
(def make-adder (n) (\ (x) (+ x n)))
(setq add2 (make-adder 2))
(setq add10 (make-adder 10))
(show "(add2 1)" (add2 1))
(show "(add10 1)" (add10 1))
(show "(closure add2)" (closure add2))
(show "(closure add10)" (closure add10))

(heading "A bank account: state that only its function can reach")
(def make-account (owner)
  (let ((balance . 0))
    (\ (amount)
      (when (< (+ balance amount) 0) (error owner " has only " balance))
      (<- 'balance (+ balance amount))
      balance)))
(setq account (make-account "Ada"))
(show "(account 100)" (account 100))
(show "(account -30)" (account -30))
(show "(account -500)" (catch cdr (account -500)))
(show "(closure account)" (closure account))

(heading "A shared counter: two functions on one frame")
(let ((count . 0))
  (setq tick (\ () (<- 'count (+ count 1))))
  (setq total (\ () count)))
(tick)
(tick)
(tick)
(show "(total) after 3 ticks" (total))
(show "(closure tick)" (closure tick))
(show "(closure total)" (closure total))
