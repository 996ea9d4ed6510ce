//! Text that pdflatex sets as it is, with no package and in its default font encoding.

use std::fmt::Write;

/// Each symbol, followed by what sets it in a formula.
const IN_FORMULAS: &str = r"
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi
    ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi
    Ψ\Psi Ω\Omega ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX
    ≤\leq ≥\geq ≠\neq ≈\approx ≡\equiv ∼\sim ±\pm ×\times ÷\div ·\cdot ∘\circ •\bullet °^\circ −-
    ∞\infty ∅\emptyset ∈\in ∉\notin ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ∪\cup ∩\cap ∧\wedge
    ∨\vee ¬\neg ∀\forall ∃\exists ⊤\top ⊥\bot ⊢\vdash ⊣\dashv ⊕\oplus ⊗\otimes ∑\sum ∏\prod √\surd
    ∂\partial ∇\nabla ℓ\ell ℵ\aleph ′\prime ⟨\langle ⟩\rangle →\rightarrow ←\leftarrow ↑\uparrow
    ↓\downarrow ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ↦\mapsto ⋆\star ∗\ast
    ♯\sharp ♭\flat ♠\spadesuit ♣\clubsuit ♡\heartsuit ♢\diamondsuit △\triangle ▷\triangleright
    ◁\triangleleft ⋄\diamond ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil …\ldots
    ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ₊_+ ₋_- ᵢ_i ⱼ_j ₖ_k ₙ_n
    ⁰^0 ¹^1 ²^2 ³^3 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ⁺^+ ⁻^- ⁿ^n";

/// The Latin letters that the default font encoding lacks.
const MISSING_LETTERS: &str = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

/// A character that LaTeX has no way to set is shown by its code.
pub fn escape(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
            '\\' => out.push_str("\\textbackslash{}"),
            '~' => out.push_str("\\textasciitilde{}"),
            '^' => out.push_str("\\textasciicircum{}"),
            '<' => out.push_str("\\textless{}"),
            '>' => out.push_str("\\textgreater{}"),
            '|' => out.push_str("\\textbar{}"),
            '"' => out.push_str("\\texttt{\\char34}"),
            // These would otherwise join their neighbours in a ligature.
            '-' | '`' | '\'' if out.ends_with([c, '!', '?']) => out.extend(['{', '}', c]),
            ' '..='~' | '–' | '—' | '‘' | '’' | '“' | '”' | '§' | '¶' | '£' | '¡' | '¿' =>
            {
                out.push(c);
            }
            'À'..='ſ' if c.is_alphabetic() && !MISSING_LETTERS.contains(c) => out.push(c),
            _ => {
                let _ = match IN_FORMULAS.split_whitespace().find_map(|entry| entry.strip_prefix(c))
                {
                    Some(formula) => write!(out, "${{{formula}}}$"),
                    None => write!(out, "\\texttt{{[U+{:04X}]}}", c as u32),
                };
            }
        }
    }
    out
}
