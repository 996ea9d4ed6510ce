//! A socket that can send its last packets together.
//!
//! russh answers the last wrong code with a refusal, and only then disconnects. PuTTY asks for the
//! password once more unless it gets both at once.

use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Poll, ready};

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;

#[derive(Clone, Default)]
pub struct Cork(Arc<AtomicBool>);

impl Cork {
    /// From now on, what is written waits until the socket is shut down.
    pub fn hold(&self) {
        self.0.store(true, Relaxed);
    }
}

pub struct Wire {
    socket: TcpStream,
    cork: Cork,
    held: Vec<u8>,
}

impl Wire {
    pub fn new(socket: TcpStream, cork: Cork) -> Self {
        let _ = socket.set_nodelay(true);
        Self { socket, cork, held: Vec::new() }
    }
}

impl AsyncRead for Wire {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.socket).poll_read(context, buffer)
    }
}

impl AsyncWrite for Wire {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        if self.cork.0.load(Relaxed) {
            self.held.extend_from_slice(bytes);
            return Poll::Ready(Ok(bytes.len()));
        }
        Pin::new(&mut self.socket).poll_write(context, bytes)
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.socket).poll_flush(context)
    }

    fn poll_shutdown(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        let Self { socket, held, .. } = self.get_mut();
        while !held.is_empty() {
            let sent = ready!(Pin::new(&mut *socket).poll_write(context, held))?;
            held.drain(..sent);
        }
        Pin::new(socket).poll_shutdown(context)
    }
}
