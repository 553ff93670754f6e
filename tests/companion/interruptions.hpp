#pragma once

#include <pthread.h>

#include <csignal>
#include <thread>

namespace dispmc::companion {

/// While it lives, the thread that made it gets a signal every 200 µs, with no restarting of calls.
class Interruptions {
public:
    Interruptions() {
        struct sigaction action {};
        action.sa_handler = [](int) {};
        sigaction(SIGUSR1, &action, nullptr);
        sender_ = std::jthread([victim = pthread_self()](const std::stop_token& stop) {
            while (!stop.stop_requested()) {
                pthread_kill(victim, SIGUSR1);
                std::this_thread::sleep_for(std::chrono::microseconds(200));
            }
        });
    }

private:
    std::jthread sender_;
};

}  // namespace dispmc::companion
