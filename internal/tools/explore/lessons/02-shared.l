# Two closures that share a binding
#
# A lambda captures frames, not copies of them. Both arrows end at the one frame, so `look` sees what `deposit` has
# done. Nothing else can reach `balance`. Press its name in the frame to follow its changes.

(let ((balance . 10))
  (setq deposit
    (\ (n)
      (<- 'balance (+ balance n))))
  (setq look (\ () balance)))

(deposit 5)
(prinl (look))
(deposit 20)
(prinl (look))
