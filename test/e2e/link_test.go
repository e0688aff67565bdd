//go:build unix

package e2e

import (
	"net"
	"sync"
	"testing"
)

// link is a TCP relay that stands for a mobile network or a load balancer.
type link struct {
	Addr string

	mu     sync.Mutex
	target string // Empty while the link is cut.
	silent bool
	open   []net.Conn
	// era rises when the link goes silent. Connections of an earlier one stay silent
	// for ever, as behind a router that has forgotten them.
	era int
}

func newLink(t *testing.T, target string) *link {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	l := &link{Addr: listener.Addr().String(), target: target}
	t.Cleanup(func() {
		_ = listener.Close()
		l.cut()
	})
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			l.join(near)
		}
	}()
	return l
}

func (l *link) join(near net.Conn) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.open = append(l.open, near)
	if l.silent {
		return
	}
	if l.target != "" {
		if far, err := net.Dial("tcp", l.target); err == nil {
			l.open = append(l.open, far)
			go l.relay(near, far, l.era)
			go l.relay(far, near, l.era)
			return
		}
	}
	_ = near.Close()
}

func (l *link) relay(from, to net.Conn, era int) {
	for buffer := make([]byte, 32<<10); ; {
		n, err := from.Read(buffer)
		l.mu.Lock()
		forgotten := l.era != era
		l.mu.Unlock()
		if forgotten {
			return
		}
		if _, writeErr := to.Write(buffer[:n]); err != nil || writeErr != nil {
			_ = to.Close()
			return
		}
	}
}

// cut closes every connection and turns new ones away.
func (l *link) cut() {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, conn := range l.open {
		_ = conn.Close()
	}
	l.target, l.silent, l.open = "", false, nil
}

// silence passes nothing more on, not even the end of a connection.
func (l *link) silence() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.silent = true
	l.era++
}

// lead sends new connections to a target.
func (l *link) lead(target string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.target, l.silent = target, false
}
