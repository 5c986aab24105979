//! What plain LaTeX has for the characters beyond ASCII. Each entry is a character and its TeX.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// For math mode. Where two characters share a spelling, the first is the one that is read back.
const MATH: &str = r"
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu
    ν\nu ξ\xi ο\mathord{o} π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi
    ω\omega ϵ\epsilon ϑ\vartheta ϕ\phi ϖ\varpi ϱ\varrho ϰ\kappa µ\mathord{\mu} Γ\Gamma Δ\Delta
    Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ϒ\Upsilon ∆\Delta
    Α\mathord{\mathrm{A}} Β\mathord{\mathrm{B}} Ε\mathord{\mathrm{E}} Ζ\mathord{\mathrm{Z}}
    Η\mathord{\mathrm{H}} Ι\mathord{\mathrm{I}} Κ\mathord{\mathrm{K}} Μ\mathord{\mathrm{M}}
    Ν\mathord{\mathrm{N}} Ο\mathord{\mathrm{O}} Ρ\mathord{\mathrm{P}} Τ\mathord{\mathrm{T}}
    Χ\mathord{\mathrm{X}} ɛ\varepsilon ĸ\mathord{\kappa} ſ\smallint
    →\to ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ↕\updownarrow ↦\mapsto ⇒\Rightarrow
    ⇐\Leftarrow ⇔\Leftrightarrow ⇑\Uparrow ⇓\Downarrow ⇕\Updownarrow ↗\nearrow ↘\searrow ↙\swarrow
    ↖\nwarrow ↩\hookleftarrow ↪\hookrightarrow ⇀\rightharpoonup ↼\leftharpoonup
    ⇌\rightleftharpoons ⟶\longrightarrow ⟵\longleftarrow ⟷\longleftrightarrow ⟹\Longrightarrow
    ⟸\Longleftarrow ⟺\Longleftrightarrow ⟼\longmapsto ↵\hookleftarrow ⏎\hookleftarrow
    ⊢\vdash ⊣\dashv ⊨\models ⊤\top ⊥\bot ⟂\perp ∀\forall ∃\exists ∄\not\exists ¬\neg ∧\land ∨\lor
    ⋀\bigwedge ⋁\bigvee ∅\emptyset ⌀\emptyset ∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq
    ⊇\supseteq ⊄\not\subset ⊈\not\subseteq ⊉\not\supseteq ⊬\not\vdash ⊭\not\models ∪\cup ∩\cap
    ⋃\bigcup ⋂\bigcap ⊎\uplus ∖\mathbin{\backslash} ⊔\sqcup ⊓\sqcap ⊑\sqsubseteq ⊒\sqsupseteq
    ≤\leq ≥\geq ⩽\leq ⩾\geq ≠\neq ≰\not\leq ≱\not\geq ≮\not< ≯\not> ≡\equiv ≢\not\equiv ≈\approx
    ≉\not\approx ∼\sim ≁\not\sim ≃\simeq ≅\cong ≍\asymp ≐\doteq ≪\ll ≫\gg ≺\prec ≻\succ ⪯\preceq
    ⪰\succeq ≼\preceq ≽\succeq ∝\propto ∣\mid ∤\not\mid ∥\parallel ‖\| ≔\mathrel{:=} ⋈\bowtie
    ×\times ÷\div ±\pm ∓\mp −\mathbin{-} ·\cdot ⋅\mathbin{\cdot} ∘\circ •\bullet ∙\bullet ◦\circ
    ∗\mathbin{\ast} ⋆\mathbin{\star} ★\mathord{\star} ⊕\oplus ⊖\ominus ⊗\otimes ⊘\oslash ⊙\odot
    ≀\wr ∑\sum ∏\prod ∐\coprod ∫\int ∂\partial ∇\nabla √\mathord{\surd} ✓\surd ✔\surd
    ✗\mathord{\times} ∞\infty ℵ\aleph ℓ\ell ℘\wp ℏ\hbar ℜ\Re ℑ\Im ∠\angle ⋯\cdots ⋮\vdots ⋱\ddots
    ⟨\langle ⟩\rangle ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ⟦[\![ ⟧]\!] †\dagger ‡\ddagger
    ▷\triangleright ◁\triangleleft ⊳\mathbin{\triangleright} ⊲\mathbin{\triangleleft}
    ▶\triangleright ◀\triangleleft ▹\triangleright ◃\triangleleft △\triangle ▽\bigtriangledown
    ⋄\diamond ◇\mathord{\diamond} ◊\diamondsuit ○\bigcirc ◯\bigcirc ●\mathord{\bullet}
    ♠\spadesuit ♣\clubsuit ♡\heartsuit ♢\diamondsuit ♥\heartsuit ♦\diamondsuit ♭\flat ♮\natural
    ♯\sharp ′{}' ″{}'' ‴{}''' °{}^\circ ½\frac12 ⅓\frac13 ⅔\frac23 ¼\frac14 ¾\frac34
    ℕ\mathord{\mathbf{N}} ℤ\mathord{\mathbf{Z}} ℚ\mathord{\mathbf{Q}} ℝ\mathord{\mathbf{R}}
    ℂ\mathord{\mathbf{C}} 𝔹\mathord{\mathbf{B}} ℒ\mathcal{L} 𝒫\mathcal{P}";

/// For text mode. The typewriter font lacks those that are in `\textrm`.
const TEXT: &str = r"
    ı{\i} ȷ{\j} ł\textrm{\l} Ł\textrm{\L} œ{\oe} Œ{\OE} ĳ{\ij} Ĳ{\IJ} ŉ\mbox{'n}
    ŀ\mbox{l$\cdot$} Ŀ\mbox{L\llap{$\cdot$\,}} ħ\mbox{\rlap{\={}}h} Ħ\mbox{\rlap{\raise.5ex\hbox{\textrm{--}}}H}
    ŧ\mbox{\rlap{-}t} Ŧ\mbox{\rlap{\,-}T} ¡\textrm{!`} ¿\textrm{?`} ¢\mbox{\rlap{/}c} £{\pounds}
    ¤{\textcurrency} ¥{\textyen} €{\texteuro} ¦{\textbrokenbar} §{\S} ¶{\P} ©{\copyright}
    ®{\textregistered} ™{\texttrademark} ‰{\textperthousand} №{\textnumero} ª{\textordfeminine}
    º{\textordmasculine} ¨{\textasciidieresis} ¯{\textasciimacron} ´{\textasciiacute} ¸\c{}
    …\ldots{} –\textrm{--} —\textrm{---} ‐\mbox{{-}} ‑\mbox{{-}} ‘\textrm{`} ’\textrm{'}
    “\textrm{``} ”\textrm{''} ␣\texttt{\char32} ␢\mbox{\rlap{/}b} ƀ\mbox{\rlap{\={}}b}
    □\framebox[0.6em]{\rule{0pt}{0.1ex}} ☐\framebox[0.6em]{\rule{0pt}{0.2ex}}
    ◻\framebox[0.6em]{\rule{0pt}{0ex}} ■\rule{0.6em}{0.6em} ∎\rule{0.5em}{0.6em}";

/// Only in the fonts of the T1 encoding, which LaTeX can switch to without a package.
const T1: &str = r"Ð\DH ð\dh Þ\TH þ\th Đ\DJ đ\dj Ŋ\NG ŋ\ng «\guillemotleft »\guillemotright
    ‹\guilsinglleft ›\guilsinglright „\quotedblbase ‚\quotesinglbase";

const SUBSCRIPTS: &str = r"₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9 ₊+ ₋- ₌= ₍( ₎) ₐa ₑe ₕh ᵢi ⱼj ₖk ₗl ₘm
    ₙn ₒo ₚp ᵣr ₛs ₜt ᵤu ᵥv ₓx ᵦ{\beta} ᵧ{\gamma} ᵨ{\rho} ᵩ{\varphi} ᵪ{\chi}";

const SUPERSCRIPTS: &str = r"⁰0 ¹1 ²2 ³3 ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9 ⁺+ ⁻- ⁼= ⁽( ⁾) ᵃa ᵇb ᶜc ᵈd ᵉe ᶠf ᵍg
    ʰh ⁱi ʲj ᵏk ˡl ᵐm ⁿn ᵒo ᵖp ʳr ˢs ᵗt ᵘu ᵛv ʷw ˣx ʸy ᶻz ᴬA ᴮB ᴰD ᴱE ᴳG ᴴH ᴵI ᴶJ ᴷK ᴸL ᴹM ᴺN ᴼO
    ᴾP ᴿR ᵀT ᵁU ⱽV ᵂW ᵅ{\alpha} ᵝ{\beta} ᵞ{\gamma} ᵟ{\delta} ᵋ{\varepsilon} ᶿ{\theta}";

/// A combining mark, its command in text, and its command in a formula if it has one.
pub(super) const ACCENTS: [(char, &str, &str); 17] = [
    ('\u{300}', "`", "grave"),
    ('\u{301}', "'", "acute"),
    ('\u{302}', "^", "hat"),
    ('\u{303}', "~", "tilde"),
    ('\u{304}', "=", "bar"),
    ('\u{305}', "=", "overline"),
    ('\u{306}', "u", "breve"),
    ('\u{307}', ".", "dot"),
    ('\u{308}', "\"", "ddot"),
    ('\u{30a}', "r", "mathring"),
    ('\u{30b}', "H", ""),
    ('\u{30c}', "v", "check"),
    ('\u{323}', "d", ""),
    ('\u{326}', "textcommabelow", ""),
    ('\u{327}', "c", ""),
    ('\u{328}', "k", ""),
    ('\u{332}', "b", "underline"),
];

/// How a character is set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Math,
    Text,
    T1,
    Subscript,
    Superscript,
}

pub(super) fn all() -> impl Iterator<Item = (char, Mode, &'static str)> {
    let lists = [
        (MATH, Mode::Math),
        (TEXT, Mode::Text),
        (T1, Mode::T1),
        (SUBSCRIPTS, Mode::Subscript),
        (SUPERSCRIPTS, Mode::Superscript),
    ];
    lists.into_iter().flat_map(|(list, mode)| {
        list.split_ascii_whitespace().filter_map(move |entry| {
            let mut chars = entry.chars();
            Some((chars.next()?, mode, chars.as_str()))
        })
    })
}

pub(super) fn find(c: char) -> Option<(Mode, &'static str)> {
    static SIGNS: LazyLock<FxHashMap<char, (Mode, &str)>> =
        LazyLock::new(|| all().map(|(c, mode, tex)| (c, (mode, tex))).collect());
    SIGNS.get(&c).copied()
}
