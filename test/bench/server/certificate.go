package main

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"net"
	"os"
	"time"

	"github.com/restockd/restock/client"
)

const certFile, keyFile = "cert.pem", "key.pem"

// writeCertificate makes the one certificate of both servers, and returns a client's trust in it.
func (l *lab) writeCertificate() (*tls.Config, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, err
	}
	self := &x509.Certificate{IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotAfter: time.Now().Add(24 * time.Hour)}
	certDER, certErr := x509.CreateCertificate(rand.Reader, self, self, key.Public(), key)
	keyDER, keyErr := x509.MarshalPKCS8PrivateKey(key)
	write := func(name, kind string, der []byte) error {
		return os.WriteFile(l.path(name), pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}), 0o600)
	}
	if err := errors.Join(certErr, keyErr, write(certFile, "CERTIFICATE", certDER), write(keyFile, "PRIVATE KEY", keyDER)); err != nil {
		return nil, err
	}
	return client.LoadTLS(client.TLSFiles{CA: l.path(certFile)})
}
