use odeproof::{ErrorKind, Method};

fn error(text: &str) -> odeproof::Error {
    Method::parse(text).and_then(|method| method.check()).expect_err(text)
}

#[test]
fn errors_name_the_line_the_entry_and_the_cause() {
    for (tables, line, entry, cause) in [
        ("A = [[]]\nb = [1]\nb_hatt = [1]", 4, None, "did you mean `b_hat`"),
        ("A = [[], [1]]\nb = [1]", 2, Some("A"), "has 2 rows"),
        ("A = [[],\n[1, 0, 0]]\nb = [1, 0]", 3, Some("A"), "3 entries in row 2"),
        ("A = [[]]\nb = [1]\nc = [0, 1]", 4, Some("c"), "has 2 entries"),
        ("A = [1]\nb = [1]", 2, Some("A"), "expected a list"),
        ("A = [[]]\nb = [nan]", 3, Some("b[1]"), "not a finite number"),
        ("A = [[],\n[\"1/(1 - 1)\"]]\nb = [1, 0]", 3, Some("A[2,1]"), "division by zero"),
        ("A = [[\"sqrt(-2)\"]]\nb = [1]", 2, Some("A[1,1]"), "square root of a negative"),
        ("A = [[\"gama\"]]\nb = [1]\n[let]\ngamma = 1", 2, Some("A[1,1]"), "did you mean `gamma`"),
        ("A = [[]]\nb = [1]\n[let]\np = \"q\"\nq = \"p\"", 5, Some("let.p"), "a cycle"),
        ("A = [[]]\nb = [1]\n[claims]\na_stabel = true", 5, Some("claims.a_stabel"), "did you mean `a_stable`"),
        (
            "A = [[]]\nb = [1]\n[claims]\nerror_norm = \"exp(500) + 7 - exp(500)\"",
            5,
            Some("claims.error_norm"),
            "cancels",
        ),
        ("A = [[]]\nb = [1]\n[claims]\norder = 1.5", 5, Some("claims.order"), "a whole number"),
        ("A = [[]]\nb = [1]\n[claims]\nembedded_order = 1", 5, Some("claims.embedded_order"), "no such finding"),
    ] {
        let error = error(&format!("family = \"runge-kutta\"\n{tables}"));
        assert_eq!((error.kind(), error.line(), error.entry()), (ErrorKind::Input, Some(line), entry), "{error}");
        assert!(error.cause().contains(cause), "{error}");
    }
}

#[test]
fn values_that_define_no_method_are_refused() {
    for (text, cause) in [
        ("family = \"runge-kuta\"", "did you mean `runge-kutta`"),
        ("family = \"runge-kutta\"\nA = []\nb = []", "`b` is empty"),
        ("family = \"runge-kutta\"\nA = [[]]", "missing key `b`"),
        ("family = \"multistep\"\nalpha = [1, 0]\nbeta = [1, 0]", "must not be zero"),
        ("family = \"rosenbrock\"\nalpha = [[1]]\ngamma = [[1]]\nb = [1]", "on and above its diagonal"),
        ("family = \"stability-function\"\nnumerator = [1]\ndenominator = [0]", "must not be zero"),
        ("family = \"block\"\nnodes = [0]\nd = [1]\nB = [[0]]", "must be positive"),
        ("family = \"runge-kutta\"\nparameters = [\"g\"]\nA = [[\"g\"]]\nb = [1]", "--set g="),
    ] {
        assert!(error(text).cause().contains(cause), "{}", error(text));
    }
}
