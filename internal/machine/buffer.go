package machine

import "github.com/mnml/mnml/value"

// NewBuffer makes an empty buffer that counts against the memory budget for as long as it is in use.
func (m *Machine) NewBuffer(capacity int) []byte {
	m.Reserve(capacity)
	buffer := make([]byte, max(capacity, 1))
	value.Charge(&m.Heap, &buffer[0], capacity)
	return buffer[:0]
}
