package explore

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed lessons
var lessonFiles embed.FS

// lessons returns the lessons in the order of their files, which are named NUMBER-NAME.l.
// A file opens with a comment, whose first line is the title and whose rest is the note.
func lessons() (all []*program) {
	paths, _ := fs.Glob(lessonFiles, "lessons/*.l") // Only a malformed pattern is an error.
	for _, path := range paths {
		comment, source, _ := strings.Cut(embedded(lessonFiles, path), "\n\n")
		title, note, _ := strings.Cut(strings.TrimPrefix(comment, "# "), "\n#\n# ")
		_, name, _ := strings.Cut(path, "-")
		all = append(all, &program{Name: name, Title: title, Note: strings.ReplaceAll(note, "\n# ", " "), Source: source})
	}
	return all
}
