//! The key exchanges and ciphers that the server offers. The client picks among them.

use russh::{Preferred, cipher, kex};

const KEY_EXCHANGES: &[kex::Name] = &[
    // OpenSSH warns its user about a server that has no post-quantum exchange.
    kex::MLKEM768X25519_SHA256,
    kex::CURVE25519,
    kex::CURVE25519_PRE_RFC_8731,
    kex::ECDH_SHA2_NISTP256,
    kex::ECDH_SHA2_NISTP384,
    kex::ECDH_SHA2_NISTP521,
    kex::EXTENSION_SUPPORT_AS_CLIENT,
    kex::EXTENSION_SUPPORT_AS_SERVER,
    kex::EXTENSION_OPENSSH_STRICT_KEX_AS_CLIENT,
    kex::EXTENSION_OPENSSH_STRICT_KEX_AS_SERVER,
];

const CIPHERS: &[cipher::Name] = &[
    cipher::CHACHA20_POLY1305,
    cipher::AES_256_GCM,
    cipher::AES_128_GCM,
    cipher::AES_256_CTR,
    cipher::AES_192_CTR,
    cipher::AES_128_CTR,
];

/// russh's defaults lack NIST's curves and AES-128-GCM.
pub fn offered() -> Preferred {
    Preferred { kex: KEY_EXCHANGES.into(), cipher: CIPHERS.into(), ..Preferred::DEFAULT }
}
