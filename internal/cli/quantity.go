package cli

import (
	"math"
	"strconv"
	"strings"
	"time"
)

func parseDuration(s string) (int64, error) {
	d, err := time.ParseDuration(s)
	return int64(d), err
}

func parseCount(s string) (int64, error) { return strconv.ParseInt(s, 10, 64) }

// parseSize reads a number of bytes, or of K, M or G, each 1024 of the one before.
func parseSize(s string) (int64, error) {
	number := strings.TrimRight(strings.ToUpper(s), "KMGIB")
	var unit float64
	switch strings.ToUpper(s)[len(number):] {
	case "", "B":
		unit = 1
	case "K", "KB", "KIB":
		unit = 1 << 10
	case "M", "MB", "MIB":
		unit = 1 << 20
	case "G", "GB", "GIB":
		unit = 1 << 30
	default:
		return 0, strconv.ErrSyntax
	}
	n, err := strconv.ParseFloat(number, 64)
	if err != nil || math.IsNaN(n) || math.Abs(n*unit) > 1<<60 {
		return 0, strconv.ErrSyntax
	}
	return int64(n * unit), nil
}
