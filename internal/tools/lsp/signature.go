package lsp

import (
	"strings"

	"go.lsp.dev/protocol"

	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/tools/lsp/buffer"
)

// signatureHelp shows the usage of the innermost call around the cursor whose function is known.
func (s *server) signatureHelp(params *protocol.SignatureHelpParams) (*protocol.SignatureHelp, error) {
	at, err := s.cursor(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	for call := at.file.Outline.At(at.offset); call.Parent != nil; call = call.Parent {
		if call.Kind != outline.List || call.Head() == "" || at.offset <= call.Start {
			continue
		}
		head := at.file.MentionAt(call.Item(0).Start)
		if head == nil || !head.Called {
			continue
		}
		if usage, doc := head.Binding.Describe(); usage != "" {
			return s.signature(usage, doc, argumentAt(call, at.offset)), nil
		}
	}
	return nil, nil
}

// argumentAt returns how many arguments of a call are over before an offset.
func argumentAt(call *outline.Item, offset int) (count int) {
	for _, argument := range call.Items[1:] {
		if argument.End < offset {
			count++
		}
	}
	return count
}

func (s *server) signature(usage, doc string, argument int) *protocol.SignatureHelp {
	signature := protocol.SignatureInformation{Label: usage}
	if doc != "" {
		signature.Documentation = plainText(doc)
	}
	// Editors disagree on whether these offsets follow the chosen encoding, so they are used only where it cannot matter.
	byOffsets := s.client.labelOffsets && int(buffer.New(usage, protocol.PositionEncodingKindUTF32).Position(len(usage)).Character) == len(usage)
	parameters, repeated := parametersOf(usage)
	for _, span := range parameters {
		var label protocol.ParameterInformationLabel = protocol.String(usage[span.Start:span.End])
		if byOffsets {
			label = protocol.ParameterInformationLabelTuple{uint32(span.Start), uint32(span.End)}
		}
		signature.Parameters = append(signature.Parameters, protocol.ParameterInformation{Label: label})
	}
	if first := len(parameters) - repeated; repeated > 0 && argument > first {
		argument = first + (argument-first)%repeated
	}
	return &protocol.SignatureHelp{
		Signatures:      []protocol.SignatureInformation{signature},
		ActiveSignature: new(uint32(0)), ActiveParameter: protocol.NewNullable(uint32(argument)),
	}
}

// parametersOf finds the parameters in a usage, and says how many of the last are
// repeated: one in (+ A B ...), (when C . BODY) and (f &rest more), two in (table:of [KEY VALUE ...]).
func parametersOf(usage string) (parameters []outline.Span, repeated int) {
	form := outline.Parse(usage).Item(0)
	if form.Head() == "" {
		return nil, 0
	}
	bracketed := 1 // how many parameters the open [ holds
	for _, item := range form.Items[1:] {
		switch word := item.Word(); word {
		case "&optional":
		case "&rest":
			repeated = 1
		case "...":
			return parameters, min(1, len(parameters))
		case "...]":
			return parameters, min(bracketed, len(parameters))
		default:
			if bracketed++; strings.HasPrefix(word, "[") {
				bracketed = 1
			}
			parameters = append(parameters, item.Span)
		}
	}
	if form.Tail != nil {
		return append(parameters, form.Tail.Span), 1
	}
	return parameters, min(repeated, len(parameters))
}
