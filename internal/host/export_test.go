package host

import (
	"crypto/x509"
	"net/url"
	"time"
)

const MaxRequestBody = maxRequestBody

func Locate(hostName, service, path string) (*url.URL, error) { return locate(hostName, service, path) }

func (h *Host) SetIdleTimeout(limit time.Duration) { h.idleTimeout = limit }

// GetTrusting is Get for a whole URL, since a test's HTTPS server cannot have port 443.
func (h *Host) GetTrusting(roots *x509.CertPool, address *url.URL) (Response, Restore) {
	h.roots = roots
	return h.get(address)
}
