package server

import (
	"crypto/tls"
	"net/http"
	"os"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"

	"github.com/restockd/restock/test/testcert"
)

func (f *fixture) overTLS(config *tls.Config) *fixture {
	return f.over(grpc.WithTransportCredentials(credentials.NewTLS(config)))
}

// httpsName returns the name on the certificate that the HTTP port answers with.
func (f *fixture) httpsName(config *tls.Config) (string, error) {
	transport := &http.Transport{TLSClientConfig: config.Clone(), ForceAttemptHTTP2: true}
	defer transport.CloseIdleConnections()
	response, err := (&http.Client{Transport: transport}).Get("https://" + f.HTTPAddr() + "/v1/routes")
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	want(f.t, "status", response.StatusCode, 200)
	return response.TLS.PeerCertificates[0].Subject.CommonName, nil
}

func TestARenewedCertificateNeedsNoRestart(t *testing.T) {
	t.Parallel()
	oldCA, newCA := testcert.NewAuthority(t), testcert.NewAuthority(t)
	served, renewed := oldCA.Issue(t, "old"), newCA.Issue(t, "renewed")
	trustOld, trustNew := &tls.Config{RootCAs: oldCA.Pool}, &tls.Config{RootCAs: newCA.Pool}
	f := start(t, func(s *setup) { s.TLSCert, s.TLSKey = served.CertFile, served.KeyFile })
	want(t, "plaintext is answered", errorOf(f.put(smallRoute("a", 5))) == nil, false)
	secure := f.overTLS(trustOld)
	must(secure.put(smallRoute("a", 5)))
	stream := secure.drive()

	check(t, os.Rename(renewed.CertFile, served.CertFile))
	eventually(t, "the half-done renewal is noticed", func() bool {
		want(t, "certificate", must(f.httpsName(trustOld)), "old")
		return strings.Contains(f.logs.String(), "keeping the old certificates")
	})
	check(t, os.Rename(renewed.KeyFile, served.KeyFile))
	eventually(t, "the renewal is served", func() bool {
		name, _ := f.httpsName(trustNew)
		return name == "renewed"
	})
	must(f.overTLS(trustNew).decide(startOfDay("a")))
	must(stream.ask(startOfDay("a")))
}

func TestClientCertificatesOnBothPorts(t *testing.T) {
	t.Parallel()
	ca := testcert.NewAuthority(t)
	served := ca.Issue(t, "server")
	f := start(t, func(s *setup) { s.TLSCert, s.TLSKey, s.TLSClientCA = served.CertFile, served.KeyFile, ca.CertFile })
	for name, shown := range map[string][]tls.Certificate{
		"ours":       {ca.Issue(t, "van").Certificate},
		"a stranger": {testcert.NewAuthority(t).Issue(t, "van").Certificate},
		"none":       nil,
	} {
		config := &tls.Config{RootCAs: ca.Pool, Certificates: shown}
		want(t, "gRPC admits "+name, errorOf(f.overTLS(config).put(smallRoute("a", 5))) == nil, name == "ours")
		want(t, "HTTP admits "+name, errorOf(f.httpsName(config)) == nil, name == "ours")
	}
}
