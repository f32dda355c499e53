#!/usr/bin/env mnml
# The shortest way from one town to each of the others, by Dijkstra's method.
#
#   mnml examples/shortest-paths.l Ashby examples/data/roads.txt

(load 'control)

(setq options
  (args:options '(("start" text "The town to start from.")
                  ("file" text "Lines of FROM TO LENGTH; by default, standard input." NIL))))

(def read-roads (text)
  "Returns a table of each town and its roads, which go both ways, as (TOWN . LENGTH)."
  (let ((roads . (table)))
    (for (((i . line) . (seq:numbered (re:split "\r\n?|\n" text))))
      (let (((from to number . extra) . (text:words line))
            (length . (text:number number)))
        (unless (or (nil? from) (text:starts? "#" from))
          (when (or extra (nil? length) (< length 0))
            (error "line " (+ i 1) " is not two towns and a length: " line))
          (table:update roads from NIL (cons (cons to length)))
          (table:update roads to NIL (cons (cons from length))))))
    roads))

(def shortest-paths (roads start)
  "Returns a table of each town that can be reached, nearest first, and its (DISTANCE . WAY-BACK)."
  (let ((settled . (table))
        (frontier . (heap:make (\ (a b) (< (car a) (car b))))))
    (heap:push frontier (list 0 start))
    (while (> (heap:len frontier) 0)
      (let (((distance . way-back) . (heap:pop frontier))
            (town . (car way-back)))
        (unless (get settled town)
          (put settled town (cons distance way-back))
          (for (((next . length) . (get roads town)))
            (heap:push frontier (cons (+ distance length) (cons next way-back)))))))
    settled))

(let ((roads . (read-roads (text:normalize 'nfc (in (get options 'file) (slurp)))))
      (start . (text:normalize 'nfc (get options 'start)))
      (paths . (shortest-paths roads start)))
  (unless (get roads start) (error "no road leads from " start))
  (for (((distance . way-back) . (table:values paths)))
    (prinl (fmt "%8.1f  %s" distance (join (rev way-back) " > "))))
  (for ((town . (keys roads)))
    (unless (get paths town) (prinl (fmt "%8s  %s" "no way" town)))))
