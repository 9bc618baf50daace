// Package finitejson writes results as JSON, which has no NaN and no infinity.
package finitejson

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// Marshal is json.Marshal for plain structs without tags, except that a number that
// is not finite is null, a matrix is a list of rows, and a field named Status is
// followed by StatusText, its value in words. It calls no MarshalJSON of a struct, so
// that such a method can call it.
func Marshal(v any) ([]byte, error) { return json.Marshal(plain(reflect.ValueOf(v))) }

// plain returns v in a form that package json can write.
func plain(v reflect.Value) any {
	if k := v.Kind(); (k == reflect.Pointer || k == reflect.Interface || k == reflect.Slice) && v.IsNil() {
		return nil
	}
	if m, ok := v.Interface().(mat.Matrix); ok {
		rows, _ := m.Dims()
		list := make([]any, rows)
		for i := range list {
			list[i] = plain(reflect.ValueOf(mat.Row(nil, i, m)))
		}
		return list
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return plain(v.Elem())
	case reflect.Float64:
		if !check.IsFinite(v.Float()) {
			return nil
		}
	case reflect.Slice:
		list := make([]any, v.Len())
		for i := range list {
			list[i] = plain(v.Index(i))
		}
		return list
	case reflect.Struct:
		return fields(v)
	}
	return v.Interface()
}

func fields(v reflect.Value) object {
	var o object
	for _, f := range reflect.VisibleFields(v.Type()) {
		field, err := v.FieldByIndexErr(f.Index)
		if err != nil || f.Anonymous || !f.IsExported() { // err: behind a nil pointer
			continue
		}
		o = append(o, member{f.Name, plain(field)})
		if f.Name == "Status" {
			o = append(o, member{"StatusText", fmt.Sprint(field.Interface())})
		}
	}
	return o
}

// object keeps the order of its members, as a map would not.
type object []member

type member struct {
	name  string
	value any
}

func (o object) MarshalJSON() ([]byte, error) {
	parts := make([][]byte, len(o))
	for i, m := range o {
		value, err := json.Marshal(m.value)
		if err != nil {
			return nil, err
		}
		parts[i] = fmt.Appendf(nil, "%q:%s", m.name, value)
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(parts, []byte(","))), nil
}
