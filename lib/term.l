# Colour and padding for terminals.

(def term:esc (code s)
  "Returns the text of S between the terminal's escape sequence for CODE and the one that resets it."
  (lib:text "\e[" code "m" s "\e[0m"))

(def term:normal (s)
  "Returns S in the normal style."
  (term:esc 0 s))

(def term:bold (s)
  "Returns S in bold."
  (term:esc 1 s))

(def term:italic (s)
  "Returns S in italics."
  (term:esc 3 s))

(def term:underlined (s)
  "Returns S underlined."
  (term:esc 4 s))

(def term:reversed (s)
  "Returns S with foreground and background swapped."
  (term:esc 7 s))

(def term:striked (s)
  "Returns S struck through."
  (term:esc 9 s))

(def term:black (s)
  "Returns S in black."
  (term:esc 30 s))

(def term:red (s)
  "Returns S in red."
  (term:esc 31 s))

(def term:green (s)
  "Returns S in green."
  (term:esc 32 s))

(def term:orange (s)
  "Returns S in orange."
  (term:esc 33 s))

(def term:blue (s)
  "Returns S in blue."
  (term:esc 34 s))

(def term:purple (s)
  "Returns S in purple."
  (term:esc 35 s))

(def term:cyan (s)
  "Returns S in cyan."
  (term:esc 36 s))

(def term:gray+ (s)
  "Returns S in light gray."
  (term:esc 37 s))

(def term:gray- (s)
  "Returns S in dark gray."
  (term:esc 90 s))

(def term:red+ (s)
  "Returns S in bright red."
  (term:esc 91 s))

(def term:green+ (s)
  "Returns S in bright green."
  (term:esc 92 s))

(def term:yellow (s)
  "Returns S in yellow."
  (term:esc 93 s))

(def term:blue+ (s)
  "Returns S in bright blue."
  (term:esc 94 s))

(def term:purple+ (s)
  "Returns S in bright purple."
  (term:esc 95 s))

(def term:cyan+ (s)
  "Returns S in bright cyan."
  (term:esc 96 s))

(def term:white (s)
  "Returns S in white."
  (term:esc 97 s))

(def term:left (width s)
  "Returns the text of S in WIDTH characters: padded with spaces, or cut, on the right."
  (let ((text . (lib:text s))
        (padding . (term:room 'term:left width text)))
    (if (< padding 0) (truncl width text) (lib:text text (rep padding ^ )))))

(def term:right (width s)
  "Returns the text of S in WIDTH characters: padded with spaces, or cut, on the left."
  (let ((text . (lib:text s))
        (padding . (term:room 'term:right width text)))
    (if (< padding 0) (truncr width text) (lib:text (rep padding ^ ) text))))

(def term:room (who width text)
  (if (and (num? width) (= width (floor width)))
    (- width (len text))
    (lib:expected who "an integer" width)))
