# The script's command line.

(def args:parse (flags)
  "Walks ARGV with FLAGS, an alist of flag and function, and calls each flag's function with as many values as it has parameters. An entry for _ receives each word that is no flag. Returns the flags seen, last first; for an unknown flag or a missing value it prints a message and returns NIL."
  (unless (and (lst? flags) (all? args:entry? flags))
    (lib:expected 'args:parse "an alist of flags and functions" flags))
  (args:walk flags (cdr ARGV) NIL))

(def args:entry? ((flag . _))
  (and flag (or (str? flag) (= flag _))))

(def args:walk (flags words seen)
  (let (((word . rest) . words)
        (handler . (assoc word flags)))
    (if (nil? words)
      seen
      (if handler
        (args:flag flags word (lib:function handler) rest seen)
        (args:other flags word rest seen)))))

(def args:flag (flags flag handler words seen)
  (let ((count . (lib:arity handler))
        (values . (take count words)))
    (if (< (len values) count)
      (args:refuse "missing value for " flag)
      (prog (apply handler values)
            (args:walk flags (drop count words) (cons flag seen))))))

(def args:other (flags word words seen)
  (let ((handler . (assoc _ flags)))
    (if (and handler (not (and (= (car word) ^-) (cdr word))))
      (prog ((lib:function handler) word)
            (args:walk flags words seen))
      (args:refuse "unknown flag " word))))

(def args:refuse (problem word)
  (prinl problem word)
  NIL)
