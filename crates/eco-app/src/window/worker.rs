//! A background thread that handles the newest request and skips older ones, and that survives a panic.

use std::cell::RefCell;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use super::panics;

/// Reports of progress are shown no more often than this. On a software adapter each repaint slows the work.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

/// The UI thread's end.
pub struct Worker<Request, Reply> {
    requests: Sender<(u64, Request)>,
    replies: Receiver<Message<Reply>>,
    last_request: Option<Request>,
    /// The sequence number of the last request that was sent.
    requested: u64,
    /// The sequence number of the last request that was handled.
    finished: u64,
}

enum Message<Reply> {
    Reply(Reply),
    Finished(u64),
}

/// The background thread's end.
pub struct WorkerChannel<Request, Reply> {
    requests: Receiver<(u64, Request)>,
    /// A request that `is_superseded` has taken from the queue.
    peeked: RefCell<Option<(u64, Request)>>,
    replies: Sender<Message<Reply>>,
    context: egui::Context,
}

impl<Request: Clone + PartialEq + Send + 'static, Reply: Send + 'static> Worker<Request, Reply> {
    /// Starts the thread. If the handler panics, the window gets the reply from `on_panic`, and the next
    /// request goes to a new handler from `make_handler`. `name` says in that error what stopped.
    pub fn new<Handler: FnMut(Request, &WorkerChannel<Request, Reply>)>(
        context: &egui::Context,
        name: &'static str,
        make_handler: impl Fn() -> Handler + Send + 'static,
        on_panic: fn(anyhow::Error) -> Reply,
    ) -> Self {
        let (request_sender, request_receiver) = mpsc::channel();
        let (reply_sender, reply_receiver) = mpsc::channel();
        let channel = WorkerChannel {
            requests: request_receiver,
            peeked: None.into(),
            replies: reply_sender,
            context: context.clone(),
        };
        std::thread::spawn(move || {
            let mut idle_handler = None;
            while let Some((number, request)) = channel.newest_request() {
                // A panic drops the handler with its half-changed state.
                let result = panics::catch(name, || {
                    let mut handler = idle_handler.take().unwrap_or_else(&make_handler);
                    handler(request, &channel);
                    idle_handler = Some(handler);
                });
                if let Err(error) = result {
                    channel.reply(on_panic(error));
                }
                channel.finish(number);
            }
        });
        Self {
            requests: request_sender,
            replies: reply_receiver,
            last_request: None,
            requested: 0,
            finished: 0,
        }
    }

    /// Sends `request`, unless it equals the last one.
    pub fn request(&mut self, request: Request) {
        if self.last_request.as_ref() != Some(&request) {
            self.requested += 1;
            self.last_request = Some(request.clone());
            _ = self.requests.send((self.requested, request));
        }
    }

    /// The replies that have come since the last call.
    pub fn replies(&mut self) -> Vec<Reply> {
        self.replies_within(Duration::ZERO)
    }

    /// The same, once there is any news or `timeout` has passed.
    pub fn replies_within(&mut self, timeout: Duration) -> Vec<Reply> {
        let mut replies = Vec::new();
        for message in self.replies.recv_timeout(timeout).into_iter().chain(self.replies.try_iter()) {
            match message {
                Message::Reply(reply) => replies.push(reply),
                Message::Finished(number) => self.finished = number,
            }
        }
        replies
    }

    pub fn is_busy(&self) -> bool {
        self.finished < self.requested
    }
}

impl<Request, Reply> WorkerChannel<Request, Reply> {
    /// Blocks until there is a request. None once the window has closed.
    fn newest_request(&self) -> Option<(u64, Request)> {
        let oldest = self.peeked.take().or_else(|| self.requests.recv().ok())?;
        Some(self.requests.try_iter().last().unwrap_or(oldest))
    }

    fn finish(&self, number: u64) {
        _ = self.replies.send(Message::Finished(number));
        self.context.request_repaint();
    }

    pub fn reply(&self, reply: Reply) {
        _ = self.replies.send(Message::Reply(reply));
        // With no delay at all, egui would paint twice.
        self.context.request_repaint_after(Duration::from_nanos(1));
    }

    /// A reply that only tells of progress, and need not be shown at once.
    pub fn report_progress(&self, reply: Reply) {
        _ = self.replies.send(Message::Reply(reply));
        self.context.request_repaint_after(PROGRESS_INTERVAL);
    }

    /// Whether a newer request has come or comes within `timeout`, or the window has closed.
    pub fn is_superseded(&self, timeout: Duration) -> bool {
        let mut peeked = self.peeked.borrow_mut();
        peeked.is_some()
            || match self.requests.recv_timeout(timeout) {
                Ok(request) => peeked.replace(request).is_none(),
                Err(error) => error == RecvTimeoutError::Disconnected,
            }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use super::*;

    type Total = Result<u32, String>;

    #[test]
    fn a_panic_is_reported_and_the_next_request_gets_a_new_handler() {
        let make_handler = || {
            let mut total = 0;
            move |amount: u32, channel: &WorkerChannel<u32, Total>| {
                total += amount;
                assert!(amount != 13, "unlucky {amount}");
                channel.reply(Ok(total));
            }
        };
        let mut worker =
            Worker::new(&egui::Context::default(), "adder", make_handler, |error| Err(error.to_string()));
        let mut add = |amount| {
            worker.request(amount);
            let start = Instant::now();
            let mut replies = Vec::new();
            while worker.is_busy() {
                assert!(start.elapsed() < Duration::from_secs(60), "the worker stays busy");
                std::thread::sleep(Duration::from_millis(1));
                replies.extend(worker.replies());
            }
            replies
        };
        assert_eq!(add(1), [Ok(1)]);
        assert_eq!(add(2), [Ok(3)]);
        let message = add(13).remove(0).unwrap_err();
        assert!(message.contains("the adder stopped on an internal error (unlucky 13)"), "{message}");
        assert_eq!(add(4), [Ok(4)]);
    }
}
