# Words that end in b.
@NFA-explicit
%Alphabet-enum 97 98 99
%Initial q5
%Final !q5 & \
    !"far away"
q5 97 q5
q5 98 q5
q5 98 end
end 99 "far away"
