//! A thread that works on the newest request, and skips any that it had no time for.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

/// The window's end.
pub struct Worker<Request, Reply> {
    requests: Sender<(u64, Request)>,
    replies: Receiver<Message<Reply>>,
    last: Option<Request>,
    asked: u64,
    finished: u64,
}

enum Message<Reply> {
    Reply(Reply),
    Finished(u64),
}

/// The thread's end.
pub struct Desk<Request, Reply> {
    requests: Receiver<(u64, Request)>,
    waiting: std::cell::RefCell<Option<(u64, Request)>>,
    replies: Sender<Message<Reply>>,
    context: egui::Context,
}

impl<Request: Clone + PartialEq + Send + 'static, Reply: Send + 'static> Worker<Request, Reply> {
    pub fn spawn(
        context: &egui::Context,
        mut work: impl FnMut(Request, &Desk<Request, Reply>) + Send + 'static,
    ) -> Self {
        let ((requests, inbox), (outbox, replies)) = (mpsc::channel(), mpsc::channel());
        let desk = Desk { requests: inbox, waiting: None.into(), replies: outbox, context: context.clone() };
        std::thread::spawn(move || {
            while let Some(oldest) = desk.waiting.take().or_else(|| desk.requests.recv().ok()) {
                let (number, request) = desk.requests.try_iter().last().unwrap_or(oldest);
                work(request, &desk);
                desk.send(Message::Finished(number));
            }
        });
        Self { requests, replies, last: None, asked: 0, finished: 0 }
    }

    /// Asks for `request`, unless it was the last thing asked for.
    pub fn want(&mut self, request: Request) {
        if self.last.as_ref() != Some(&request) {
            self.asked += 1;
            self.last = Some(request.clone());
            _ = self.requests.send((self.asked, request));
        }
    }

    /// The replies that have come since the last call.
    pub fn replies(&mut self) -> Vec<Reply> {
        let mut replies = Vec::new();
        for message in self.replies.try_iter() {
            match message {
                Message::Reply(reply) => replies.push(reply),
                Message::Finished(number) => self.finished = number,
            }
        }
        replies
    }

    pub fn is_busy(&self) -> bool {
        self.finished < self.asked
    }
}

impl<Request, Reply> Desk<Request, Reply> {
    fn send(&self, message: Message<Reply>) {
        _ = self.replies.send(message);
        self.context.request_repaint();
    }

    pub fn reply(&self, reply: Reply) {
        self.send(Message::Reply(reply));
    }

    /// Whether a newer request has come or comes within `patience`, or the window has gone.
    pub fn is_superseded(&self, patience: Duration) -> bool {
        let mut waiting = self.waiting.borrow_mut();
        waiting.is_some()
            || match self.requests.recv_timeout(patience) {
                Ok(request) => waiting.replace(request).is_none(),
                Err(error) => error == RecvTimeoutError::Disconnected,
            }
    }
}
