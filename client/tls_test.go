package client_test

import (
	"os"
	"testing"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/server"
	"github.com/restockd/restock/test/testcert"
)

func TestARenewedClientCertificateNeedsNoRestart(t *testing.T) {
	t.Parallel()
	ours, theirs := testcert.NewAuthority(t), testcert.NewAuthority(t)
	host, good, van := ours.Issue(t, "server"), ours.Issue(t, "van"), theirs.Issue(t, "van")
	address, stop := serve(t.TempDir(), func(config *server.Config) {
		config.TLSCert, config.TLSKey, config.TLSClientCA = host.CertFile, host.KeyFile, ours.CertFile
	})
	t.Cleanup(stop)
	link := newProxy(t, address)
	dial := func(files client.TLSFiles) func() bool {
		c := connect(t, link.Addr().String(), client.Options{TLS: must(client.LoadTLS(files))})
		return func() bool {
			_, err := c.GetRoute(t.Context(), "none", 0)
			return client.Reason(err) == "ROUTE_NOT_FOUND"
		}
	}

	for name, files := range map[string]client.TLSFiles{
		"no certificate":    {CA: ours.CertFile},
		"another name":      {CA: ours.CertFile, ServerName: "other.test", Cert: good.CertFile, Key: good.KeyFile},
		"another authority": {CA: theirs.CertFile, Cert: good.CertFile, Key: good.KeyFile},
	} {
		if dial(files)() {
			t.Errorf("connected with %s", name)
		}
	}

	answers := dial(client.TLSFiles{CA: ours.CertFile, Cert: van.CertFile, Key: van.KeyFile})
	if answers() {
		t.Fatal("an unknown certificate was let in")
	}
	must(0, os.WriteFile(van.CertFile, must(os.ReadFile(good.CertFile)), 0o600))
	must(0, os.WriteFile(van.KeyFile, must(os.ReadFile(good.KeyFile)), 0o600))
	eventually(t, "the renewed certificate is used", answers)

	must(0, os.WriteFile(van.KeyFile, nil, 0o600)) // half of the next renewal
	link.set(cut)
	link.set(up)
	eventually(t, "the last good pair is used", answers)
}

func TestLoadTLSRefusesBadFiles(t *testing.T) {
	authority := testcert.NewAuthority(t)
	pair := authority.Issue(t, "a")
	cert, key, otherKey := pair.CertFile, pair.KeyFile, authority.Issue(t, "b").KeyFile
	for _, files := range []client.TLSFiles{{CA: key}, {CA: cert + ".missing"}, {Cert: cert}, {Key: key}, {Cert: cert, Key: otherKey}} {
		if _, err := client.LoadTLS(files); err == nil {
			t.Errorf("accepted %+v", files)
		}
	}
}
