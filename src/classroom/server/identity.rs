//! The server's host keys, and the addresses under which a class can find it.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr};
use std::path::Path;

use if_addrs::Interface;
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::SeedableRng;
use russh::keys::ssh_key::LineEnding;
use russh::keys::{Algorithm, EcdsaCurve, HashAlg, PrivateKey};

use crate::platform::{files, folders};
use crate::text::printable;

/// Made once, so that the students' clients know the server again.
pub struct HostKeys {
    pub ed25519: PrivateKey,
    /// For clients that allow only NIST's curves.
    pub ecdsa: PrivateKey,
}

impl HostKeys {
    pub fn kept_in(folder: &Path) -> Result<Self, String> {
        let ecdsa = Algorithm::Ecdsa { curve: EcdsaCurve::NistP256 };
        Ok(Self {
            ed25519: host_key(folder, "host-key", Algorithm::Ed25519)?,
            ecdsa: host_key(folder, "host-key-ecdsa", ecdsa)?,
        })
    }
}

pub fn fingerprint(key: &PrivateKey) -> String {
    key.fingerprint(HashAlg::Sha256).to_string()
}

fn host_key(folder: &Path, name: &str, algorithm: Algorithm) -> Result<PrivateKey, String> {
    let path = folder.join(name);
    let fault =
        |cause: &str| format!("the host key {}: {cause}", printable(&path.to_string_lossy()));
    let text = match folders::read_private(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => create(folder, &path, algorithm),
        found => found,
    };
    let text = text.map_err(|error| fault(&files::cause(&error)))?;
    PrivateKey::from_openssh(text)
        .map_err(|_| fault("it is damaged; remove it, and a new one is made"))
}

/// Returns the text of the file, which another server may just have written.
fn create(folder: &Path, path: &Path, algorithm: Algorithm) -> io::Result<Vec<u8>> {
    let mut seed = [0; 32];
    getrandom::fill(&mut seed).map_err(|error| io::Error::other(error.to_string()))?;
    let key = PrivateKey::random(&mut ChaCha20Rng::from_seed(seed), algorithm);
    let text = key.and_then(|key| key.to_openssh(LineEnding::LF)).map_err(io::Error::other)?;
    folders::create_private(folder)?;
    folders::write_private_once(path, text.as_bytes())?;
    folders::read_private(path)
}

/// From the machine's own interfaces. Those of containers and tunnels come last.
pub fn hosts(listening: IpAddr) -> Vec<IpAddr> {
    if !listening.is_unspecified() {
        return vec![listening];
    }
    let mut interfaces = if_addrs::get_if_addrs().unwrap_or_default();
    interfaces.retain(|interface| {
        let is_heard = interface.ip().is_ipv4() || listening.is_ipv6();
        is_heard && !interface.is_loopback() && !interface.is_link_local()
    });
    interfaces.sort_by_key(|interface| {
        (!interface.is_oper_up(), is_virtual(interface), interface.ip().is_ipv6())
    });
    if interfaces.is_empty() {
        return vec![Ipv4Addr::LOCALHOST.into()];
    }
    interfaces.iter().map(Interface::ip).collect()
}

fn is_virtual(interface: &Interface) -> bool {
    let prefixes = ["docker", "br-", "veth", "virbr", "vmnet", "bridge"];
    interface.is_p2p() || prefixes.iter().any(|prefix| interface.name.starts_with(prefix))
}
