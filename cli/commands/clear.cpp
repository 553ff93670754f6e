#include "command.hpp"

namespace dispmc::cli {
namespace {

class Clear final : public Command {
public:
    Action prepare(Session& session) override {
        return [&session, frame = Frame::dark(session.board())] {
            session.queue(frame, {});
            return Status::done;
        };
    }
};

}  // namespace

std::unique_ptr<Command> make_clear() {
    return std::make_unique<Clear>();
}

}  // namespace dispmc::cli
