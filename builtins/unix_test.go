package builtins

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
)

// Tests listen on loopback only, so the choice is checked and not acted on.
func TestWhereListenGoesByDefault(t *testing.T) {
	require.Equal(t, "127.0.0.1", interfaceArg(&machine.New(machine.Options{Library: Bind}).Kit, nil))
	require.Empty(t, interfaceArg(&machine.New(machine.Options{Library: Bind, Dialect: kit.Compat()}).Kit, nil))
}
