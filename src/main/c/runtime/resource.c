/* Finds and reads a resource file, and decodes the little-endian values in it. */

#ifdef _WIN32
__declspec(dllimport) int __stdcall MultiByteToWideChar(unsigned, unsigned long, const char *, int,
                                                        wchar_t *, int);

/* fopen would take the name in the system's code page, but URIs are UTF-8. */
static FILE *open_file(const char *path, Pool *pool) {
  const unsigned utf8 = 65001;
  size_t size = strlen(path) + 1;
  wchar_t *wide = take(pool, size, sizeof(wchar_t));
  bool converted = wide && MultiByteToWideChar(utf8, 0, path, -1, wide, (int)size);
  FILE *file = converted ? _wfopen(wide, L"rb") : NULL;
  return file ? file : fopen(path, "rb");
}
#else
static FILE *open_file(const char *path, Pool *pool) {
  (void)pool;
  return fopen(path, "rb");
}
#endif

static bool starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* The path in file:/p, file:///p, file://localhost/p, file://server/p, or a plain path. */
static const char *path_of(const char *uri) {
  if (starts_with(uri, "file://localhost/")) {
    uri += strlen("file://localhost");
  } else if (starts_with(uri, "file:///")) {
    uri += strlen("file://");
  } else if (starts_with(uri, "file:")) {
    uri += strlen("file:");
  }
#ifdef _WIN32
  const char *drive = uri + strspn(uri, "/");
  const char *colon = *drive ? drive + 1 : drive;
  if (*colon == ':' || starts_with(colon, "%3A") || starts_with(colon, "%3a")) return drive;
#endif
  return uri;
}

static int hex_digit(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  if (c >= 'a' && c <= 'f') return c - 'a' + 10;
  return c >= 'A' && c <= 'F' ? c - 'A' + 10 : -1;
}

static void percent_decode(char *text) {
  for (const char *from = text; (*text = *from) != 0; text++, from++) {
    if (*from == '%' && hex_digit(from[1]) >= 0 && hex_digit(from[2]) >= 0) {
      *text = (char)(16 * hex_digit(from[1]) + hex_digit(from[2]));
      from += 2;
    }
  }
}

static FILE *open_resource(const char *uri, const char *name, Pool *pool) {
  size_t size = strlen(uri) + strlen(name) + 2;
  char *path = take(pool, size, 1);
  FILE *file = NULL;
  /* Some hosts do not encode the path, so it is tried as it stands too. */
  for (int attempt = 0; path && !file && attempt < 2; attempt++) {
    strcpy(path, path_of(uri));
    if (attempt == 0) percent_decode(path);
    file = open_file(strcat(strcat(path, "/"), name), pool);
  }
  return file;
}

/* Bytes being decoded. Reading past the end gives zeros and sets `damaged`. */
typedef struct {
  const unsigned char *next, *end;
  bool damaged;
} Reader;

static bool read_resource(const char *uri, const char *name, Pool *pool, Reader *reader) {
  FILE *file = open_resource(uri, name, pool);
  if (!file) return false;
  long size = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
  unsigned char *bytes = size >= 0 && size < INT32_MAX ? take(pool, (size_t)size, 1) : NULL;
  rewind(file);
  bool whole = bytes && fread(bytes, 1, (size_t)size, file) == (size_t)size;
  fclose(file);
  if (whole) *reader = (Reader){bytes, bytes + size, false};
  return whole;
}

static inline uint64_t read_bits(Reader *reader, int bytes) {
  uint64_t bits = 0;
  if (reader->end - reader->next < bytes) {
    reader->damaged = true;
    return 0;
  }
  for (int i = 0; i < bytes; i++) bits |= (uint64_t)reader->next[i] << 8 * i;
  reader->next += bytes;
  return bits;
}

/* A whole number from 0 to `most`. */
static int read_int(Reader *reader, int most) {
  int64_t value = (int64_t)read_bits(reader, 4);
  if (value > most) reader->damaged = true;
  return value > most ? 0 : (int)value;
}

/* The number of items that follow, each of at least four bytes. */
static int read_count(Reader *reader) {
  return read_int(reader, (int)((reader->end - reader->next) / 4));
}

static double read_real(Reader *reader) {
  uint64_t bits = read_bits(reader, 8);
  double value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

static double *read_reals(Reader *reader, int count, Pool *pool) {
  double *values = take_reals(pool, (size_t)count);
  for (int i = 0; values && i < count; i++) values[i] = read_real(reader);
  return values;
}

static int *read_ints(Reader *reader, int count, int most, Pool *pool) {
  int *values = take_ints(pool, (size_t)count);
  for (int i = 0; values && i < count; i++) values[i] = read_int(reader, most);
  return values;
}

/* Whether these bytes come next; if so, they are passed. */
static bool read_text(Reader *reader, const char *text, size_t length) {
  if ((size_t)(reader->end - reader->next) < length || memcmp(reader->next, text, length) != 0)
    return false;
  reader->next += length;
  return true;
}

/* CRC-32, as in zip files, by eight bytes at a time. table[k] is for a byte with k more after it.
 */
static uint32_t checksum(const unsigned char *bytes, size_t count) {
  uint32_t table[8][256], crc = 0xFFFFFFFFu;
  for (uint32_t i = 0; i < 256; i++) {
    uint32_t rest = i;
    for (int bit = 0; bit < 8; bit++) rest = (rest >> 1) ^ (rest & 1 ? 0xEDB88320u : 0);
    table[0][i] = rest;
  }
  for (int k = 1; k < 8; k++) {
    for (int i = 0; i < 256; i++)
      table[k][i] = (table[k - 1][i] >> 8) ^ table[0][table[k - 1][i] & 0xFF];
  }
  for (; count >= 8; count -= 8, bytes += 8) {
    uint64_t before = crc;
    crc = 0;
    for (int i = 0; i < 8; i++) crc ^= table[7 - i][((before >> 8 * i) ^ bytes[i]) & 0xFF];
  }
  for (size_t i = 0; i < count; i++) crc = (crc >> 8) ^ table[0][(crc ^ bytes[i]) & 0xFF];
  return ~crc;
}

/* Whether the last four bytes are the checksum of the others. They are cut off. */
static bool read_checksum(Reader *reader) {
  if (reader->end - reader->next < 4) return false;
  Reader tail = {reader->end - 4, reader->end, false};
  reader->end -= 4;
  return read_bits(&tail, 4) == checksum(reader->next, (size_t)(reader->end - reader->next));
}
