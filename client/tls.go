package client

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"sync/atomic"
)

// TLSFiles names the PEM files of a TLS connection. All fields are optional.
type TLSFiles struct {
	// CA holds the authorities that may vouch for the server, instead of the system's.
	CA string
	// Cert and Key are the client's own certificate, for a server that asks for one.
	Cert, Key string
	// ServerName is the name in the server's certificate, if not the target's host.
	ServerName string
}

// LoadTLS returns a configuration for Options.TLS. The client certificate is read
// again for each new connection, so a renewed one needs no restart; while its two
// files do not match, as in the middle of a renewal, the last good pair is used.
func LoadTLS(files TLSFiles) (*tls.Config, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12, ServerName: files.ServerName}
	if files.CA != "" {
		authorities, err := os.ReadFile(files.CA)
		if err != nil {
			return nil, err
		}
		config.RootCAs = x509.NewCertPool()
		if !config.RootCAs.AppendCertsFromPEM(authorities) {
			return nil, fmt.Errorf("%s: holds no PEM certificate", files.CA)
		}
	}
	if (files.Cert == "") != (files.Key == "") {
		return nil, errors.New("a client certificate needs both its certificate file and its key file")
	}
	if files.Cert == "" {
		return config, nil
	}

	first, err := tls.LoadX509KeyPair(files.Cert, files.Key)
	if err != nil {
		return nil, fmt.Errorf("load the client certificate %s with the key %s: %w", files.Cert, files.Key, err)
	}
	var lastGood atomic.Pointer[tls.Certificate]
	lastGood.Store(&first)
	config.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
		if current, err := tls.LoadX509KeyPair(files.Cert, files.Key); err == nil {
			lastGood.Store(&current)
		}
		return lastGood.Load(), nil
	}
	return config, nil
}
