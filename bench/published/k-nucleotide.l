# k-nucleotide, of the Benchmarks Game: counts the fragments of a strand of DNA in hash tables.
# The strand is generated here, with the frequencies that the Game's fasta program uses.
(load 'control)

(def make-strand (length)
  (let ((seed . 42))
    (text:of (collect ((_ . (range 0 length)))
               (<- 'seed (% (+ (* seed 3877) 29573) 139968))
               (let ((p . (/ seed 139968.0)))
                 (ifs (< p 0.302954942668) ^A (< p 0.5009432431601) ^C (< p 0.6984905497992) ^G ^T))))))

(def count-fragments (strand k)
  (let ((counts . (table)))
    (for ((_ . (range 0 (+ (- (len strand) k) 1))))
      (let ((fragment . (take k strand)))
        (put counts fragment (+ (get counts fragment 0) 1)))
      (<- 'strand (cdr strand)))
    counts))

(def commonest (strand k)
  (let ((ranked . (sort (\ ((a . m) (b . n)) (if (= m n) (strlt a b) (> m n))) (count-fragments strand k)))
        ((fragment . count) . (car ranked)))
    (fmt "%s=%.3f" fragment (/ (* 100.0 count) (+ (- (len strand) k) 1)))))

(let ((strand . (make-strand 300000)))
  (prinl (join (append (map (commonest strand) '(1 2))
                       (collect ((fragment . '("GGT" "GGTA" "GGTATT" "GGTATTTTAATT" "GGTATTTTAATTTATAGT")))
                         (ntoa (get (count-fragments strand (len fragment)) fragment 0))))
               " ")))
