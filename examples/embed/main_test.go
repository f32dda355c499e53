package main

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// serve starts a server for a rule. Read its log only once the requests have been answered.
func serve(t *testing.T, rule string) (post func(body string) (status int, reply string), logged *strings.Builder) {
	logged = &strings.Builder{}
	s, err := newService("rule.l", rule, log.New(logged, "", 0))
	require.NoError(t, err, logged.String())
	server := httptest.NewServer(s)
	t.Cleanup(server.Close)
	return func(body string) (int, string) {
		response, err := server.Client().Post(server.URL, "application/json", strings.NewReader(body))
		if !assert.NoError(t, err) {
			return 0, ""
		}
		reply, err := io.ReadAll(response.Body)
		assert.NoError(t, err)
		assert.NoError(t, response.Body.Close())
		return response.StatusCode, strings.TrimSpace(string(reply))
	}, logged
}

// concurrently sends orders of 1 to 8 teas from as many goroutines, again and again, and checks each quote.
func concurrently(t *testing.T, rule string, want func(teas int) quote) {
	post, logged := serve(t, rule)
	var group sync.WaitGroup
	for teas := 1; teas <= 8; teas++ {
		group.Go(func() {
			for range 25 {
				status, reply := post(fmt.Sprintf(`{"customer": "c%d", "items": [{"name": "tea", "count": %[1]d}]}`, teas))
				var got quote
				assert.Equal(t, http.StatusOK, status)
				assert.NoError(t, json.Unmarshal([]byte(reply), &got), reply)
				assert.Positive(t, got.Steps)
				got.Steps = 0
				assert.Equal(t, want(teas), got)
			}
		})
	}
	group.Wait()
	assert.Empty(t, logged.String())
}

func TestConcurrentOrders(t *testing.T) {
	concurrently(t, defaultRule, func(teas int) quote {
		if teas < 3 {
			return quote{Cents: 450 * teas, Note: fmt.Sprint("for c", teas)}
		}
		return quote{Cents: 405 * teas, Note: fmt.Sprintf("a tenth off %d pieces", teas)}
	})
}

func TestRequestsShareNothing(t *testing.T) {
	const rule = `
		(setq served 0)
		(def greeting () "hello ")
		(def price (order)
		  (conc (greeting) (get order "customer"))
		  (table:of 'cents (setq served (+ served 1)) 'note (greeting)))`
	concurrently(t, rule, func(teas int) quote { return quote{Cents: 1, Note: fmt.Sprint("hello c", teas)} })
}

func TestBadOrders(t *testing.T) {
	post, _ := serve(t, defaultRule)
	status, reply := post(`{"items": [{"name": "coffee", "count": 1}]}`)
	assert.Equal(t, http.StatusUnprocessableEntity, status)
	assert.Equal(t, `"coffee" is not for sale`, reply)
	for _, body := range []string{"", "tea", `{"items": [{"count": -1}]}`, `{"customer": "` + strings.Repeat("a", 65<<10) + `"}`} {
		status, _ = post(body)
		assert.Equal(t, http.StatusBadRequest, status, "%.40s", body)
	}
}

func TestRuleThatFailsIsLogged(t *testing.T) {
	for body, message := range map[string]string{
		`(while order)`:              "budget error: the step budget is used up",
		`(vec:make 300000 order)`:    "budget error: the memory budget is exceeded",
		`(put order "customer" "x")`: "rule.l:1:20: type error: the Go main.order is read-only",
		`(list order (slurp "a"))`:   "the sandbox does not allow files",
	} {
		post, logged := serve(t, "(def price (order) "+body+")")
		status, reply := post("{}")
		assert.Equal(t, http.StatusInternalServerError, status)
		assert.Equal(t, "the pricing rule failed", reply)
		assert.Contains(t, logged.String(), message)
	}
}

func TestRuleWithAMistakeIsRefusedAtTheStart(t *testing.T) {
	var logged strings.Builder
	_, err := newService("rule.l", "(def price (order)", log.New(&logged, "", 0))
	assert.ErrorContains(t, err, "rule.l:1:1: syntax error")
	_, err = newService("rule.l", "(load 'shop) (def price (order) (shop:prise order))", log.New(&logged, "", 0))
	assert.EqualError(t, err, "rule.l has errors")
	assert.Contains(t, logged.String(), "did you mean shop:price")
}
