//go:build unix

package e2e

import (
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	connectrpc "connectrpc.com/connect"

	"github.com/restockd/restock/client"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/child"
	"github.com/restockd/restock/test/testenv"
)

// proxyPatience is the silence after which nginx cuts a stream.
const proxyPatience = 2 * time.Second

const nginxConfig = `
daemon off; master_process off; pid nginx.pid; events {}
http {
	access_log off;
	client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
	server { listen %[1]s http2; location / { grpc_pass %[2]s; grpc_read_timeout %[5]v; } }
	server { listen %[3]s; location / { proxy_pass http://%[4]s; proxy_http_version 1.1; proxy_read_timeout %[5]v; } }
}`

// behindNginx returns the addresses of a proxy for the server's two ports.
func behindNginx(t *testing.T, s server) (grpcAddr, httpAddr string) {
	t.Helper()
	nginx, dir := testenv.Tool(t, "nginx"), t.TempDir()
	grpcAddr, httpAddr = freeAddr(t), freeAddr(t)
	config := filepath.Join(dir, "nginx.conf")
	must(t, os.WriteFile(config, fmt.Appendf(nil, nginxConfig, grpcAddr, s.GRPC, httpAddr, s.HTTP, proxyPatience), 0o600))
	proxy := child.Command(nginx, "-p", dir, "-c", config, "-e", "stderr")
	proxy.Stderr = t.Output()
	must(t, proxy.Start())
	t.Cleanup(func() { _, _ = proxy.Process.Kill(), proxy.Wait() })
	eventually(t, "nginx listens", func() bool {
		conn, err := net.Dial("tcp", httpAddr)
		return err == nil && conn.Close() == nil
	})
	return grpcAddr, httpAddr
}

func freeAddr(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer listener.Close()
	return listener.Addr().String()
}

func TestNginxLeavesAQuietWatchOpen(t *testing.T) {
	t.Parallel()
	for keepalive, survives := range map[string]bool{"1s": true, "1h": false} {
		t.Run(keepalive, func(t *testing.T) {
			t.Parallel()
			s := serve(t, newFile(t), "--keepalive", keepalive)
			grpcAddr, httpAddr := behindNginx(t, s)
			ctx := bounded(t)
			direct, err := restockv1.NewRouteServiceClient(connect(t, grpcAddr, client.Options{}).Conn()).WatchRoutes(ctx, nil)
			must(t, err)
			browser, err := connectrpc.NewClient[restockv1.WatchRoutesRequest, restockv1.WatchRoutesResponse](
				http.DefaultClient, "http://"+httpAddr+restockv1.RouteService_WatchRoutes_FullMethodName,
			).CallServerStream(ctx, connectrpc.NewRequest(&restockv1.WatchRoutesRequest{}))
			must(t, err)
			defer browser.Close()

			time.Sleep(2 * proxyPatience)
			s.put(marked("late", 1))
			for name, receive := range map[string]func() (*restockv1.WatchRoutesResponse, error){"gRPC": direct.Recv, "Connect": func() (*restockv1.WatchRoutesResponse, error) {
				browser.Receive()
				return browser.Msg(), browser.Err()
			}} {
				event, err := receive()
				for err == nil && event.RouteId == "" {
					event, err = receive()
				}
				if (err == nil) != survives {
					t.Errorf("by %s the put arrived: want %v, got error %v", name, survives, err)
				}
			}
		})
	}
}
