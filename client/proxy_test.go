package client_test

import (
	"net"
	"sync"
	"testing"
)

type linkState int

const (
	up     linkState = iota
	cut              // connections are closed, and new ones too
	silent           // nothing passes until the link is up again; then all of it does
	deaf             // likewise, but only the server's words are held back
)

// proxy is a mobile link on loopback.
type proxy struct {
	net.Listener
	running sync.WaitGroup

	mu      sync.Mutex
	changed *sync.Cond
	state   linkState
	target  string
	conns   []net.Conn
}

func newProxy(t *testing.T, target string) *proxy {
	p := &proxy{Listener: must(net.Listen("tcp", "127.0.0.1:0")), target: target}
	p.changed = sync.NewCond(&p.mu)
	p.running.Go(p.accept)
	t.Cleanup(func() {
		p.Close()
		p.set(cut)
		p.running.Wait()
	})
	return p
}

func (p *proxy) set(state linkState) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.state = state; state == cut {
		for _, conn := range p.conns {
			conn.Close()
		}
		p.conns = nil
	}
	p.changed.Broadcast()
}

// retarget sends new connections to another server.
func (p *proxy) retarget(target string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.target = target
}

func (p *proxy) accept() {
	for {
		near, err := p.Accept()
		if err != nil {
			return
		}
		if !p.connect(near) {
			near.Close()
		}
	}
}

func (p *proxy) connect(near net.Conn) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.state == cut {
		return false
	}
	far, err := net.Dial("tcp", p.target)
	if err != nil {
		return false
	}
	p.conns = append(p.conns, near, far)
	p.running.Go(func() { p.carry(far, near, false) })
	p.running.Go(func() { p.carry(near, far, true) })
	return true
}

func (p *proxy) carry(to, from net.Conn, fromServer bool) {
	defer to.Close()
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		p.mu.Lock()
		for p.state == silent || p.state == deaf && fromServer {
			p.changed.Wait()
		}
		p.mu.Unlock()
		if _, err := to.Write(buffer[:n]); err != nil {
			return
		}
	}
}
