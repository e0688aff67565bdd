package server

import (
	"context"
	"io"
	"net"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/net/http2"
	"google.golang.org/grpc"
)

// gRPC sends a client away at its third ping that comes too soon. The bare framer
// pings as often as is allowed, which grpc-go's client would not.
func TestFrequentPingsAreAllowedWithoutAStream(t *testing.T) {
	t.Parallel()
	const gap = 200 * time.Millisecond
	if minPingGap > 10*time.Second {
		t.Errorf("clients are promised a ping every 10s, and the server allows one every %v", minPingGap)
	}
	f := start(t, func(s *setup) { s.pingGap = gap / 4 })
	conn := must(net.Dial("tcp", f.Addr()))
	defer conn.Close()
	check(t, conn.SetDeadline(time.Now().Add(patience)))
	must(io.WriteString(conn, http2.ClientPreface))
	framer := http2.NewFramer(conn, conn)
	check(t, framer.WriteSettings())
	for range 6 {
		check(t, framer.WritePing(false, [8]byte{}))
		for answered := false; !answered; {
			switch frame := must(framer.ReadFrame()).(type) {
			case *http2.GoAwayFrame:
				t.Fatalf("sent away: %s", frame.DebugData())
			case *http2.PingFrame:
				answered = frame.IsAck()
			}
		}
		time.Sleep(gap)
	}
}

// fadingConn loses all that is written to it once it has gone silent.
type fadingConn struct {
	net.Conn
	silent *atomic.Bool
}

func (c fadingConn) Write(data []byte) (int, error) {
	if c.silent.Load() {
		return len(data), nil
	}
	return c.Conn.Write(data)
}

func TestASilentLinkIsDroppedAndHoldsNobodyUp(t *testing.T) {
	t.Parallel()
	f := start(t, func(s *setup) { s.Keepalive = 2 * time.Second })
	must(f.put(smallRoute("a", 5)))
	var silent atomic.Bool
	f.stopReading("a", grpc.WithContextDialer(func(ctx context.Context, address string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(ctx, "tcp", address)
		return fadingConn{conn, &silent}, err
	}))
	eventually(t, "the server's answers pile up", func() bool { return f.metric(`restock_decisions_total{action="start"}`) >= 4 })
	silent.Store(true)

	must(f.put(smallRoute("a", 6)))
	want(t, "another vehicle's answer", must(f.decide(startOfDay("a"))).Theta, 6)
	f.awaitMetric(openDrives, 0)
}

func TestGRPCHasAPortOfItsOwn(t *testing.T) {
	t.Parallel()
	f := start(t, func(s *setup) { s.HTTPListen = "" })
	want(t, "HTTP address", f.HTTPAddr(), "")
	// A multiplexer waits to sniff the client's first frames, and a Java client for the server's.
	conn := must(net.Dial("tcp", f.Addr()))
	defer conn.Close()
	check(t, conn.SetDeadline(time.Now().Add(patience)))
	want(t, "what the server says unasked", must(http2.NewFramer(conn, conn).ReadFrame()).Header().Type, http2.FrameSettings)
}
