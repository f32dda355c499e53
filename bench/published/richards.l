# Richards, of "Are We Fast Yet": the scheduler of a small operating system passes packets between six tasks.
(load 'control)

(def make-packet (link target kind)
  (table:of 'link link 'target target 'kind kind 'datum 0 'data (vec:make 4 0)))

(def enqueue (packet queue)
  (put packet 'link NIL)
  (if queue
    (let ((end . queue))
      (while (get end 'link) (<- 'end (get end 'link)))
      (put end 'link packet)
      queue)
    packet))

(def add-task (system name priority input waiting step state)
  (let ((task . (table:of 'link (get system 'first) 'name name 'priority priority 'input input
                          'pending (not (not input)) 'waiting waiting 'held NIL 'step step 'state state)))
    (put system 'first task)
    (put (get system 'tasks) name task)))

(def higher (task current) (if (> (get task 'priority) (get current 'priority)) task current))

(def suspend (system) (put (get system 'current) 'waiting T))

(def hold (system)
  (put system 'holds (+ (get system 'holds) 1))
  (get (put (get system 'current) 'held T) 'link))

(def release (system name)
  (higher (put (get (get system 'tasks) name) 'held NIL) (get system 'current)))

(def send (system packet)
  (let ((task . (get (get system 'tasks) (get packet 'target))) (current . (get system 'current)) (input . (get task 'input)))
    (put system 'sent (+ (get system 'sent) 1))
    (put packet 'target (get current 'name))
    (put task 'input (enqueue packet input))
    (if input current (higher (put task 'pending T) current))))

(def idle (system _ state)
  (let ((control . (get state 'control)))
    (put state 'count (- (get state 'count) 1))
    (ifs (= (get state 'count) 0) (hold system)
         (= (% control 2) 0) (prog (put state 'control (/ control 2)) (release system 'device-a))
         (prog (put state 'control (bit:xor (/ control 2) 53256)) (release system 'device-b)))))

(def work (system packet state)
  (if packet
    (prog
      (put state 'target (if (= (get state 'target) 'handler-a) 'handler-b 'handler-a))
      (put packet 'target (get state 'target))
      (put packet 'datum 0)
      (for ((i . (range 0 4)))
        (put state 'count (+ (% (get state 'count) 26) 1))
        (put (get packet 'data) i (+ 64 (get state 'count))))
      (send system packet))
    (suspend system)))

(def handle (system packet state)
  (when packet
    (if (= (get packet 'kind) 'work)
      (put state 'jobs (enqueue packet (get state 'jobs)))
      (put state 'buffers (enqueue packet (get state 'buffers)))))
  (let ((job . (get state 'jobs)) (buffer . (get state 'buffers)))
    (ifs (not job) (suspend system)
         (>= (get job 'datum) 4) (prog (put state 'jobs (get job 'link)) (send system job))
         (not buffer) (suspend system)
         (prog
           (put state 'buffers (get buffer 'link))
           (put buffer 'datum (get (get job 'data) (get job 'datum)))
           (put job 'datum (+ (get job 'datum) 1))
           (send system buffer)))))

(def drive (system packet state)
  (let ((kept . (get state 'kept)))
    (put state 'kept packet)
    (ifs packet (hold system) kept (send system kept) (suspend system))))

(def run-task (system task)
  (let ((packet . (when (and (get task 'pending) (get task 'waiting)) (get task 'input))))
    (when packet
      (put task 'input (get packet 'link))
      (put task 'pending (not (not (get packet 'link))))
      (put task 'waiting NIL))
    ((get task 'step) system packet (get task 'state))))

(def schedule (system task)
  (when task
    (put system 'current task)
    (schedule system
              (if (or (get task 'held) (and (get task 'waiting) (not (get task 'pending))))
                (get task 'link)
                (run-task system task)))))

(def packets (count target kind)
  (when (> count 0) (make-packet (packets (- count 1) target kind) target kind)))

(def richards ()
  (let ((system . (table:of 'first NIL 'current NIL 'tasks (table) 'sent 0 'holds 0)))
    (add-task system 'idler 0 NIL NIL idle (table:of 'control 1 'count 10000))
    (add-task system 'worker 1000 (packets 2 'worker 'work) T work (table:of 'target 'handler-a 'count 0))
    (add-task system 'handler-a 2000 (packets 3 'device-a 'device) T handle (table:of 'jobs NIL 'buffers NIL))
    (add-task system 'handler-b 3000 (packets 3 'device-b 'device) T handle (table:of 'jobs NIL 'buffers NIL))
    (add-task system 'device-a 4000 NIL T drive (table:of 'kept NIL))
    (add-task system 'device-b 5000 NIL T drive (table:of 'kept NIL))
    (schedule system (get system 'first))
    (fmt "%d %d" (get system 'sent) (get system 'holds))))

(prinl (last (collect ((_ . (range 0 20))) (richards))))
