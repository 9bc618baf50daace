package methodtest

import (
	"fmt"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// part is a copy of one number, vector or matrix of an input.
type part struct {
	name   string
	values []float64
}

// numbers copies the data in the exported fields of an input. The others are workspace.
func numbers(name string, input any) (parts []part) {
	v := reflect.ValueOf(input)
	if !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return nil
	}
	switch x := input.(type) {
	case float64:
		return []part{{name, []float64{x}}}
	case []float64:
		return []part{{name, slices.Clone(x)}}
	case mat.Matrix:
		return []part{{name, mat.DenseCopyOf(x).RawMatrix().Data}}
	}
	switch v = reflect.Indirect(v); v.Kind() {
	case reflect.Slice:
		for i := range v.Len() {
			parts = append(parts, numbers(fmt.Sprintf("entry %d of %s", i, name), v.Index(i).Interface())...)
		}
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() {
				parts = append(parts, numbers(field.Name+" of "+name, value.Interface())...)
			}
		}
	}
	return parts
}
