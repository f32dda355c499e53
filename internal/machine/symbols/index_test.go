package symbols

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/value"
)

// Among this many names, some all but surely share their 32 bits of hash.
func TestEachNameFindsItsOwnSymbolAsTheTableGrows(t *testing.T) {
	const count = 300_000
	table := newIndex()
	for i := range count {
		name := strconv.Itoa(i)
		require.Nil(t, table.find(name))
		table.add(&value.Symbol{Name: name})
	}
	require.Len(t, table.all, count)
	for i, s := range table.all {
		require.Same(t, s, table.find(strconv.Itoa(i)))
	}
}
