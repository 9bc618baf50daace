package typeset

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font/sfnt"
)

// FoldersVariable names the environment variable that replaces the usual font folders.
const FoldersVariable = "CONTRACTION_FONTS"

// Missing returns the error for a character that no font has.
func Missing(char rune) error {
	advice := "install a font that has it"
	if unicode.In(char, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul) {
		advice = "install Noto Sans CJK (on Debian and Ubuntu: sudo apt-get install fonts-noto-cjk)"
	}
	return fmt.Errorf("no font on this machine has the character %q (%U); %s, or set %s to the folder of such a font, or save as .svg",
		char, char, advice, FoldersVariable)
}

// installed holds the fonts of the machine, each of which is opened when first needed.
var installed struct {
	sync.Mutex
	setting string // of FoldersVariable, when the fonts were listed
	fonts   []func() *sfnt.Font
	glyphs  map[rune]*Glyph
}

func findInstalled(char rune) *Glyph {
	installed.Lock()
	defer installed.Unlock()
	if setting := os.Getenv(FoldersVariable); installed.glyphs == nil || setting != installed.setting {
		installed.setting, installed.fonts, installed.glyphs = setting, nil, map[rune]*Glyph{}
		for _, path := range fontFiles(folders(setting)) {
			installed.fonts = append(installed.fonts, sync.OnceValue(func() *sfnt.Font { return open(path) }))
		}
	}
	if installed.glyphs[char] == nil {
		installed.glyphs[char] = &Glyph{Char: char, Advance: Em}
		for _, f := range installed.fonts {
			// A font of coloured pictures may list a character and give it no outline.
			if g := load(f(), char); g != nil && (g.Outline != nil || unicode.IsSpace(char)) {
				installed.glyphs[char] = g
				break
			}
		}
	}
	return installed.glyphs[char]
}

func folders(setting string) []string {
	if setting != "" {
		return filepath.SplitList(setting)
	}
	list := []string{"/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts", "/mnt/c/Windows/Fonts"}
	if home, err := os.UserHomeDir(); err == nil {
		list = append(list, filepath.Join(home, ".local/share/fonts"), filepath.Join(home, ".fonts"), filepath.Join(home, "Library/Fonts"))
	}
	if windows := os.Getenv("WINDIR"); windows != "" {
		list = append(list, filepath.Join(windows, "Fonts"))
	}
	return list
}

// preferred are the starts of the file names of Chinese fonts that go well with
// DejaVu Sans, on Linux, macOS and Windows.
var preferred = []string{
	"notosanscjk-regular", "notosanscjksc-regular", "notosanssc-regular", "sourcehansans-regular", "sourcehansanssc-regular", "wqy-",
	"hiragino sans gb", "pingfang", "stheiti", "msyh.", "simhei", "simsun.",
}

// fontFiles lists the fonts in the folders, the preferred ones first.
func fontFiles(folders []string) (paths []string) {
	for _, folder := range folders {
		// A folder that cannot be read has no fonts. The separator follows a link.
		_ = filepath.WalkDir(folder+string(filepath.Separator), func(path string, _ fs.DirEntry, _ error) error {
			if slices.Contains([]string{".ttf", ".otf", ".ttc", ".otc"}, strings.ToLower(filepath.Ext(path))) {
				paths = append(paths, path)
			}
			return nil
		})
	}
	rank := func(path string) int {
		name := strings.ToLower(filepath.Base(path))
		if i := slices.IndexFunc(preferred, func(start string) bool { return strings.HasPrefix(name, start) }); i >= 0 {
			return i
		}
		return len(preferred)
	}
	slices.SortStableFunc(paths, func(a, b string) int { return cmp.Compare(rank(a), rank(b)) })
	return paths
}

// open returns the font in a file, or nil if it cannot be read. Of a collection
// it takes the font for simplified Chinese, or else the first. The file stays
// open, since glyphs are read from it one by one.
func open(path string) (chosen *sfnt.Font) {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	if collection, err := sfnt.ParseCollectionReaderAt(file); err == nil {
		for i := range collection.NumFonts() {
			f, err := collection.Font(i)
			if err != nil {
				continue
			}
			if family, _ := f.Name(nil, sfnt.NameIDFamily); strings.HasSuffix(family, " SC") {
				return f
			}
			chosen = cmp.Or(chosen, f)
		}
	}
	if chosen == nil {
		data, _ := io.ReadAll(file) // what cannot be read is no font
		_ = file.Close()
		chosen, _ = sfnt.Parse(realign(data))
	}
	return chosen
}

// realign returns the first font of a collection with each table at a multiple of
// four bytes, or nil. Package sfnt insists on that, and WenQuanYi's fonts ignore it.
func realign(data []byte) []byte {
	be := binary.BigEndian
	part := func(at, n uint32) []byte {
		if uint64(at)+uint64(n) > uint64(len(data)) {
			return nil
		}
		return data[at:][:n]
	}
	if len(data) < 16 || string(data[:4]) != "ttcf" || part(be.Uint32(data[12:]), 12) == nil {
		return nil
	}
	start := be.Uint32(data[12:])
	font := slices.Clone(part(start, 12+16*uint32(be.Uint16(data[start+4:]))))
	for entry, end := 12, len(font); entry < end && len(font) <= 2*len(data); entry += 16 {
		table := part(be.Uint32(font[entry+8:]), be.Uint32(font[entry+12:]))
		font = append(font, make([]byte, -len(font)&3)...)
		be.PutUint32(font[entry+8:], uint32(len(font)))
		font = append(font, table...)
	}
	return font
}
