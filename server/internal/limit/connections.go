// Package limit bounds what callers can take from the server: connections, open
// streams, and requests a second.
package limit

import (
	"maps"
	"net"
	"slices"
	"sync"
	"time"
)

// A connection past the limit lives just long enough to be told so. Past
// maxSurplus of those, one is closed without a word.
const (
	maxSurplus  = 256
	surplusLife = 2 * time.Second
)

// Connections counts the connections of any number of listeners against one limit.
type Connections struct {
	limit int

	mu      sync.Mutex
	open    map[*conn]struct{}
	surplus int
}

// NewConnections allows limit connections at once.
func NewConnections(limit int) *Connections {
	return &Connections{limit: limit, open: make(map[*conn]struct{})}
}

// Listener returns a listener whose connections count.
func (c *Connections) Listener(inner net.Listener) net.Listener {
	return &listener{Listener: inner, all: c}
}

// IsSurplus reports whether the connection with this local address came past the
// limit, so that its calls must be refused.
func IsSurplus(local net.Addr) bool {
	_, surplus := local.(surplusAddr)
	return surplus
}

// Count returns the number of open connections.
func (c *Connections) Count() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return len(c.open)
}

// CloseAll closes every connection, even one that is still in its handshake.
func (c *Connections) CloseAll() {
	c.mu.Lock()
	open := slices.Collect(maps.Keys(c.open))
	c.mu.Unlock()
	for _, conn := range open {
		conn.Close()
	}
}

func (c *Connections) add(raw net.Conn) (added *conn, ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	added = &conn{Conn: raw, all: c, surplus: len(c.open)-c.surplus >= c.limit}
	if added.surplus {
		if c.surplus == maxSurplus {
			return nil, false
		}
		c.surplus++
		time.AfterFunc(surplusLife, func() { added.Close() })
	}
	c.open[added] = struct{}{}
	return added, true
}

func (c *Connections) remove(closed *conn) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if _, open := c.open[closed]; open && closed.surplus {
		c.surplus--
	}
	delete(c.open, closed)
}

type listener struct {
	net.Listener
	all *Connections
}

func (l *listener) Accept() (net.Conn, error) {
	for {
		raw, err := l.Listener.Accept()
		if err != nil {
			return nil, err
		}
		if conn, ok := l.all.add(raw); ok {
			return conn, nil
		}
		raw.Close()
	}
}

type conn struct {
	net.Conn
	all     *Connections
	surplus bool
}

// surplusAddr marks a connection by the one thing of it that both gRPC and
// net/http hand to a handler, with or without TLS.
type surplusAddr struct{ net.Addr }

func (c *conn) LocalAddr() net.Addr {
	if c.surplus {
		return surplusAddr{c.Conn.LocalAddr()}
	}
	return c.Conn.LocalAddr()
}

func (c *conn) Close() error {
	c.all.remove(c)
	return c.Conn.Close()
}
