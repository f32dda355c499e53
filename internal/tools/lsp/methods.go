package lsp

import (
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/mnml/mnml/builtins"
)

// answer returns the encoded result of a request.
func (s *server) answer(call *jsonrpc2.Call) ([]byte, error) {
	method, params := call.Method(), call.Params()
	switch {
	case s.stage == starting && method == protocol.MethodInitialize:
		return respond(params, s.initialize)
	case s.stage == starting:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the first request must be initialize")
	case s.stage == shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	case s.isCancelled(call.ID()):
		return nil, protocol.ErrRequestCancelled
	}
	switch method {
	case protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is initialized already")
	case protocol.MethodShutdown:
		s.stage = shutDown
		return []byte("null"), nil
	case protocol.MethodTextDocumentCodeAction:
		return respond(params, s.quickFixes)
	case protocol.MethodTextDocumentHover:
		return respond(params, s.hover)
	case protocol.MethodTextDocumentDefinition:
		return respond(params, s.definition)
	case protocol.MethodTextDocumentReferences:
		return respond(params, s.references)
	case protocol.MethodTextDocumentDocumentHighlight:
		return respond(params, s.highlights)
	case protocol.MethodTextDocumentDocumentSymbol:
		return respond(params, s.documentSymbols)
	case protocol.MethodWorkspaceSymbol:
		return respond(params, s.workspaceSymbols)
	case protocol.MethodTextDocumentPrepareRename:
		return respond(params, s.prepareRename)
	case protocol.MethodTextDocumentRename:
		return respond(params, s.rename)
	case protocol.MethodTextDocumentCompletion:
		return respond(params, s.completion)
	case protocol.MethodTextDocumentSignatureHelp:
		return respond(params, s.signatureHelp)
	case protocol.MethodTextDocumentSemanticTokensFull:
		return respond(params, s.semanticTokens)
	case protocol.MethodTextDocumentFormatting:
		return respond(params, s.formatting)
	}
	return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "there is no method %q", method)
}

// takeNotice acts on a notification. The protocol has a server ignore one that it does not know.
func (s *server) takeNotice(notice *jsonrpc2.Notification) error {
	method, params := notice.Method(), notice.Params()
	s.exited = method == protocol.MethodExit
	if s.stage != running {
		return nil
	}
	switch method {
	case protocol.MethodInitialized:
		s.watchFiles()
	case protocol.MethodTextDocumentDidOpen:
		return act(params, s.didOpen)
	case protocol.MethodTextDocumentDidChange:
		return act(params, s.didChange)
	case protocol.MethodTextDocumentDidClose:
		return act(params, s.didClose)
	case protocol.MethodTextDocumentDidSave, protocol.MethodWorkspaceDidChangeWatchedFiles:
		s.forgetFiles()
	case protocol.MethodWorkspaceDidChangeWorkspaceFolders:
		return act(params, s.didChangeFolders)
	}
	return nil
}

func respond[Params, Result any](encoded []byte, handler func(*Params) (Result, error)) ([]byte, error) {
	var params Params
	if err := decode(encoded, &params); err != nil {
		return nil, err
	}
	result, err := handler(&params)
	if err != nil {
		return nil, err
	}
	// Through a pointer a nil result becomes null, where the generated encoders would follow it.
	return protocol.Marshal(&result)
}

func act[Params any](encoded []byte, handler func(*Params) error) error {
	var params Params
	if err := decode(encoded, &params); err != nil {
		return err
	}
	return handler(&params)
}

func decode[Params any](encoded []byte, params *Params) error {
	if len(encoded) == 0 {
		return jsonrpc2.NewError(jsonrpc2.InvalidParams, "the parameters are missing")
	}
	if err := protocol.Unmarshal(encoded, params); err != nil {
		return jsonrpc2.Errorf(jsonrpc2.InvalidParams, "invalid parameters: %v", err)
	}
	return nil
}

// refusal is the error for a request that is well formed and cannot be granted. Editors show its text.
func refusal(reason string) error {
	return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), reason)
}

// abilities are the optional parts of the protocol that the client has.
type abilities struct {
	markdown      bool // in a hover
	nestedSymbols bool
	labelOffsets  bool // for the parameters of a signature
	watchesFiles  bool
}

func abilitiesOf(client protocol.ClientCapabilities) abilities {
	text := orZero(client.TextDocument)
	signatures := orZero(orZero(text.SignatureHelp).SignatureInformation)
	return abilities{
		markdown:      slices.Contains(orZero(text.Hover).ContentFormat, protocol.MarkupKindMarkdown),
		nestedSymbols: orZero(orZero(text.DocumentSymbol).HierarchicalDocumentSymbolSupport),
		labelOffsets:  orZero(orZero(signatures.ParameterInformation).LabelOffsetSupport),
		watchesFiles:  orZero(orZero(orZero(client.Workspace).DidChangeWatchedFiles).DynamicRegistration),
	}
}

func orZero[T any](optional *T) (value T) {
	if optional != nil {
		value = *optional
	}
	return value
}

// chooseEncoding takes the first that the client offers. All clients know UTF-16.
func chooseEncoding(offered []protocol.PositionEncodingKind) protocol.PositionEncodingKind {
	for _, encoding := range offered {
		switch encoding {
		case protocol.PositionEncodingKindUTF8, protocol.PositionEncodingKindUTF16, protocol.PositionEncodingKindUTF32:
			return encoding
		}
	}
	return protocol.PositionEncodingKindUTF16
}

func (s *server) initialize(params *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	s.stage, s.client = running, abilitiesOf(params.Capabilities)
	s.encoding = chooseEncoding(orZero(params.Capabilities.General).PositionEncodings)
	folders, _ := params.WorkspaceFolders.Get()
	if root := params.RootURI; folders == nil && root != nil { //nolint:staticcheck // Older clients send nothing else.
		folders = []protocol.WorkspaceFolder{{URI: *root}}
	}
	s.addFolders(folders)

	yes := protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "mnml", Version: protocol.NewOptional(builtins.Version)},
		Capabilities: protocol.ServerCapabilities{
			PositionEncoding: s.encoding,
			TextDocumentSync: &protocol.TextDocumentSyncOptions{
				OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes,
			},
			CodeActionProvider:         &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix}},
			HoverProvider:              yes,
			DefinitionProvider:         yes,
			ReferencesProvider:         yes,
			DocumentHighlightProvider:  yes,
			DocumentSymbolProvider:     yes,
			WorkspaceSymbolProvider:    yes,
			RenameProvider:             &protocol.RenameOptions{PrepareProvider: new(true)},
			CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{":"}},
			SignatureHelpProvider:      &protocol.SignatureHelpOptions{TriggerCharacters: []string{" "}, RetriggerCharacters: []string{")"}},
			SemanticTokensProvider:     &protocol.SemanticTokensOptions{Legend: tokenLegend(), Full: yes},
			DocumentFormattingProvider: yes,
			Workspace: &protocol.WorkspaceOptions{
				WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes},
			},
		},
	}, nil
}

// watchFiles asks the client to tell of scripts that change outside the editor.
func (s *server) watchFiles() {
	const registration = `{"registrations": [{"id": "scripts", "method": "workspace/didChangeWatchedFiles",
		"registerOptions": {"watchers": [{"globPattern": "**/*.l"}]}}]}`
	if s.client.watchesFiles {
		s.send(jsonrpc2.NewCall(jsonrpc2.NewStringID("watch"), protocol.MethodClientRegisterCapability, []byte(registration)))
	}
}
