package host

import (
	"context"
	"net"
	"strconv"

	"github.com/mnml/mnml/value"
)

// listener is a listening socket, with the accept that may be in progress on it.
type listener struct {
	socket  *net.TCPListener
	watch   watch
	pending *task[*net.TCPConn]
}

func (l *listener) begin(h *Host) {
	if l.pending == nil {
		l.pending = start(h, l.socket.AcceptTCP)
	}
}

func (l *listener) Close() error {
	err := l.socket.Close()
	if l.pending != nil {
		discard(l.pending)
	}
	return err
}

func (h *Host) listen(hostName string, port int) *net.TCPListener {
	address := net.JoinHostPort(hostName, strconv.Itoa(port))
	h.needNetwork("listen on " + address)
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	socket, err := acquire(h, func() (net.Listener, error) { return new(net.ListenConfig).Listen(ctx, "tcp", address) }, cancel)
	if err != nil {
		panic(Failure(err, "cannot listen on %s", address))
	}
	return socket.(*net.TCPListener)
}

// Listen opens a TCP port, on every interface if the host name is empty, and returns its descriptor.
func (h *Host) Listen(hostName string, port int) int {
	socket := h.listen(hostName, port)
	l := &listener{socket: socket, watch: watch{fd: systemDescriptor(socket)}}
	return h.add(&stream{listener: l, closer: l})
}

// Accept waits for a connection, and returns its descriptor and where it comes from.
func (h *Host) Accept(fd int) (connection int, hostName string, port int) {
	l := h.stream(fd).listener
	if l == nil {
		panic(value.Errorf(value.IOError, "descriptor %d does not listen", fd))
	}
	if h.Flush(); l.pending == nil {
		h.awaitReady(&l.watch)
	}
	l.begin(h)
	h.interpreter.Await(l.pending.done)
	conn, err := l.pending.result, l.pending.err
	if l.pending = nil; err != nil {
		panic(Failure(err, "cannot accept on %s", l.socket.Addr()))
	}
	peer := conn.RemoteAddr().(*net.TCPAddr)
	return h.addConnection(conn, peer.String()), peer.IP.String(), peer.Port
}

// Connect opens a TCP connection to a port number or a service name, and returns its descriptor.
func (h *Host) Connect(hostName, service string) int {
	address := net.JoinHostPort(hostName, service)
	h.needNetwork("connect to " + address)
	ctx, cancel := context.WithTimeout(context.Background(), h.idleTimeout)
	defer cancel()
	conn, err := acquire(h, func() (net.Conn, error) { return new(net.Dialer).DialContext(ctx, "tcp", address) }, cancel)
	if err != nil {
		panic(Failure(err, "cannot connect to %s", address))
	}
	return h.addConnection(conn.(*net.TCPConn), address)
}

func (h *Host) addConnection(conn *net.TCPConn, peer string) int {
	name := "the connection with " + peer
	return h.add(&stream{in: h.NewInput(name, conn), out: h.newOutput(name, conn), closer: conn})
}
