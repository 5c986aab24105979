//! Keeps the user's names wherever the target allows them.

use rustc_hash::FxHashSet;

use super::Language;

const C_WORDS: &str = "alignas alignof asm auto bool break case char const constexpr continue default do double else \
    enum extern false float for goto if inline int linux long nullptr register restrict return short signed sizeof \
    static static_assert struct switch thread_local true typedef typeof typeof_unqual union unix unsigned void \
    volatile while main abort assert calloc errno free memcpy printf putchar fputs stderr stdin stdout offsetof \
    NULL EOF BUFSIZ L_tmpnam P_tmpdir FILE BIG_ENDIAN LITTLE_ENDIAN BYTE_ORDER NFDBITS WNOHANG";
const CPP_WORDS: &str = "and and_eq bitand bitor catch class co_await co_return co_yield compl concept const_cast \
    consteval constinit decltype delete dynamic_cast explicit export friend mutable namespace new noexcept not not_eq \
    operator or or_eq private protected public reinterpret_cast requires static_cast std template this throw try \
    typeid typename using virtual xor xor_eq";
/// What C's library declares, or its compilers know. A variable may hide these; a function may not.
const C_LIBRARY: &str = "abs acos alloca asin atan atan2 atexit atof atoi atol bcmp bcopy bsearch bzero carg cbrt ceil \
    cimag clock conj copysign cos cosh creal div drem erf exit exp exp2 exp10 fabs fclose fdim feof ferror fflush ffs \
    fgetc fgets finite floor fma fmax fmin fmod fopen fork fprintf fputc fread frexp fscanf fseek ftell fwrite gamma \
    getc getchar getenv getline gets hypot index isalnum isalpha isascii isblank isdigit isinf islower isnan isprint \
    ispunct isspace isupper isxdigit j0 j1 jn labs ldexp ldiv llabs log log10 log2 logb malloc memchr memcmp memmove \
    memset modf nan perror pow putc puts qsort rand random realloc remainder remove rename rewind rindex rint round \
    scanf select signbit sin sinh snprintf sprintf sqrt srand sscanf strcat strchr strcmp strcpy strcspn strdup strlen \
    strncat strncmp strncpy strpbrk strrchr strspn strstr strtod strtok strtol system tan tanh time tolower toupper \
    trunc y0 y1 yn";
const JAVA_WORDS: &str = "abstract assert boolean break byte case catch char class const continue default do double \
    else enum extends false final finally float for goto if implements import instanceof int interface long native new \
    null package permits private protected public record return sealed short static strictfp super switch synchronized \
    this throw throws transient true try var void volatile while yield main args java Arrays Long Math String System \
    StringBuilder Object HashMap Integer clone equals finalize getClass hashCode notify notifyAll toString wait";
const RUST_WORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self Self static struct \
    super trait true try type typeof unsafe unsized use virtual where while yield main Some None Ok Err";

/// Gives out identifiers, each only once.
pub(super) struct Identifiers {
    language: Language,
    used: FxHashSet<String>,
}

impl Identifiers {
    pub fn new(language: Language) -> Self {
        let words: &[&str] = match language {
            Language::C => &[C_WORDS],
            Language::Cpp => &[C_WORDS, CPP_WORDS],
            Language::Java => &[JAVA_WORDS],
            Language::Rust => &[RUST_WORDS],
        };
        let used = words.iter().flat_map(|words| words.split_whitespace()).chain(["State", "Tape"]);
        Self { language, used: used.map(String::from).collect() }
    }

    fn is_c(&self) -> bool {
        matches!(self.language, Language::C | Language::Cpp)
    }

    pub fn function(&mut self, wanted: &str) -> String {
        let stem = wanted.strip_suffix(['f', 'l']).unwrap_or(wanted);
        let is_taken =
            self.is_c() && C_LIBRARY.split_whitespace().any(|name| name == wanted || name == stem);
        if is_taken {
            self.used.insert(wanted.to_owned());
        }
        self.claim(wanted)
    }

    /// `wanted`, or the nearest identifier that is free.
    pub fn claim(&mut self, wanted: &str) -> String {
        let parts =
            wanted.split(|c: char| !c.is_ascii_alphanumeric()).filter(|part| !part.is_empty());
        let mut name = itertools::join(parts, "_");
        if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            name.insert(0, 'q');
        }
        // The standard headers define many macros and types of these shapes.
        let is_macro = name.bytes().all(|byte| !byte.is_ascii_lowercase())
            && (name.contains('_') || name.len() > 3 && name.starts_with(['E', 'W']));
        if self.is_c()
            && (is_macro
                || name.ends_with("_t")
                || name.starts_with("PRI")
                || name.starts_with("SCN"))
        {
            name.push('_');
        }
        let numbered =
            (self.used.len()..).map(|number| format!("{}_{number}", name.trim_end_matches('_')));
        let mut candidates =
            [name.clone(), format!("{}_", name.trim_end_matches('_'))].into_iter().chain(numbered);
        candidates
            .find(|candidate| self.used.insert(candidate.clone()))
            .expect("the numbers never run out")
    }
}
