package client_test

import (
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/test/testenv"
)

// impostor starts something that replies in the server's place, and returns its address.
type impostor func(t *testing.T) string

func webServer(code int, http2 bool) impostor {
	return func(t *testing.T) string {
		listener := must(net.Listen("tcp", "127.0.0.1:0"))
		server := &http.Server{Protocols: new(http.Protocols), Handler: http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Location", "/login")
			w.WriteHeader(code)
			fmt.Fprint(w, "<html>Welcome to our Wi-Fi</html>")
		})}
		server.Protocols.SetHTTP1(!http2)
		server.Protocols.SetUnencryptedHTTP2(http2)
		go func() { _ = server.Serve(listener) }()
		t.Cleanup(func() { server.Close() })
		return listener.Addr().String()
	}
}

func grpcServer(options ...grpc.ServerOption) impostor {
	return func(t *testing.T) string {
		listener, server := must(net.Listen("tcp", "127.0.0.1:0")), grpc.NewServer(options...)
		go func() { _ = server.Serve(listener) }()
		t.Cleanup(server.Stop)
		return listener.Addr().String()
	}
}

func gatewaySaying(reply *status.Status) impostor {
	return grpcServer(grpc.UnknownServiceHandler(func(any, grpc.ServerStream) error { return reply.Err() }))
}

func nginx(directive string) impostor {
	return func(t *testing.T) string {
		program, dir := testenv.Tool(t, "nginx"), t.TempDir()
		free := must(net.Listen("tcp", "127.0.0.1:0"))
		address := free.Addr().String()
		free.Close()
		config := fmt.Sprintf(`daemon off; master_process off; pid pid; error_log stderr crit; events {}
			http { access_log off; client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
			       server { listen %s http2; location / { %s; } } }`, address, strings.ReplaceAll(directive, "DIR", dir))
		must(0, os.WriteFile(filepath.Join(dir, "nginx.conf"), []byte(config), 0o600))
		process := exec.CommandContext(t.Context(), program, "-p", dir, "-c", "nginx.conf", "-e", "stderr")
		must(0, process.Start())
		t.Cleanup(func() { _ = process.Wait() }) // the test's context has killed it
		eventually(t, "nginx listens", func() bool {
			conn, err := net.Dial("tcp", address)
			return err == nil && conn.Close() == nil
		})
		return address
	}
}

func TestAReplyThatIsNotRestocksIsAnOutage(t *testing.T) {
	keyExpired := must(status.New(codes.InvalidArgument, "key expired").WithDetails(&errdetails.ErrorInfo{Domain: "gateway.example", Reason: "KEY"}))
	for name, test := range map[string]struct {
		start impostor
		says  string
	}{
		"nginx with no route":     {nginx("return 404"), "404 (Not Found)"},
		"nginx with no upstream":  {nginx("grpc_pass unix:DIR/none"), "502 (Bad Gateway)"},
		"a login wall":            {webServer(http.StatusUnauthorized, true), "401"},
		"a firewall":              {webServer(http.StatusForbidden, true), "403"},
		"a portal's page":         {webServer(http.StatusOK, true), "200"},
		"a portal's redirect":     {webServer(http.StatusFound, true), "302"},
		"a portal on HTTP/1":      {webServer(http.StatusOK, false), "cannot reach"},
		"another service":         {grpcServer(), "another service"},
		"a gateway with no route": {gatewaySaying(status.New(codes.NotFound, "no cluster")), "no cluster"},
		"a gateway's own refusal": {gatewaySaying(keyExpired), "key expired"},
		"a gateway's empty reply": {gatewaySaying(status.New(codes.OK, "")), "ended early"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(t)
			options := client.Options{PolicyDir: t.TempDir()}
			day := f.openDay(options)
			want, server := must(day.Report(t.Context(), "5", -2.75, 2)), f.link.target

			f.link.retarget(test.start(t))
			f.link.set(cut)
			f.link.set(up)
			for _, day := range []*client.Day{day, f.openDay(options)} {
				if got, err := day.Report(t.Context(), "5", -2.75, 2); err != nil || !got.Offline || !proto.Equal(got.Decision, want.Decision) {
					t.Errorf("got %+v, %v", got, err)
				}
			}
			for _, err := range f.app(options).Watch(t.Context()) {
				if !client.IsOutage(err) || client.Reason(err) != "" || !strings.Contains(err.Error(), test.says) {
					t.Errorf("a watch got %v, want an outage that says %q", err, test.says)
				}
				break
			}

			f.link.retarget(server)
			f.link.set(cut)
			f.link.set(up)
			awaitOnline(t, day)
		})
	}
}
