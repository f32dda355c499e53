# Shadowing
#
# A name means its first match from the top of the stack. The bindings beneath are hidden, and so shielded: `<-`
# changes only the one that the crawl finds. Jump from one lookup to the next.

(setq x 'global)

(let ((x . 'outer) (y . 'far))
  (let ((x . 'inner))
    (prinl x)
    (prinl y)
    (<- 'x 'changed)
    (prinl x))
  (prinl x))

(prinl x)
