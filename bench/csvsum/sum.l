# Sums the column cents of standard input by region.

(setq totals (table))

(csv:each
  (\ (sale)
    (table:update totals (get sale "region") 0 (+ (num (get sale "cents"))))))

(iter (\ ((region . cents)) (prinl region " " cents)) totals)
